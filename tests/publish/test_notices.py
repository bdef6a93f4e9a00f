"""The notices of others' fonts and data go wherever those do."""

from xml.etree import ElementTree

import pikepdf
import pytest
from PIL import Image
from support import ROOT, Page, pdf_pages

import almanac
from almanac.chapters import NAMES
from almanac.chapters.definition import TableEntry
from almanac.chapters.registry import definition_of
from almanac.contents import credits
from almanac.excerpts.figures import figure_file

BSD = (ROOT / "almanac/sky/data/LICENSE_D3_CELESTIAL.txt").read_text("utf-8").strip()
FONT_LICENCES = {
    name: (ROOT / "templates/fonts" / name).read_text("utf-8")
    for name in ("LICENSE_STIX.txt", "LICENSE_DEJAVU.txt")
}


def assert_covers_the_data(text):
    assert BSD in text
    for words in ("Credit: ESA", "CC BY-NC 3.0 IGO", "GeoNames", "CC BY 4.0"):
        assert words in text


def test_the_site_links_to_the_terms_and_keeps_the_fonts_licences_beside_them(folder):
    assert ("a", {"href": "sources-and-terms.txt"}) in Page(folder / "index.html").tags
    # A browser must guess the encoding of a text file, and all agree on ASCII.
    assert_covers_the_data((folder / "sources-and-terms.txt").read_text("ascii"))
    for name, licence in FONT_LICENCES.items():
        assert (folder / "assets/fonts" / name).read_text("utf-8") == licence


def test_the_colophon_gives_the_stars_terms(folder):
    for text in (Page(folder / "index.html").text, pdf_pages(folder / "almanac-2027.pdf")[1]):
        line = " ".join(text.split())
        for words in ("credit: ESA", "NC 3.0 IGO", "copyright 2015 Olaf Frohn; BSD"):
            assert words in line


SOURCES = {"Hipparcos", "d3-celestial", "Natural Earth", "GeoNames", "IMCCE", "Meteor", "sb441"}


@pytest.mark.parametrize(
    ("settings", "credited"),
    [
        ({"preset": "sundial"}, set()),
        ({"contents": "eclipse-diagrams", "place": "Coimbra"}, {"Natural Earth", "GeoNames"}),
        ({"contents": "eclipse-paths"}, set()),
        ({"contents": "stars"}, {"Hipparcos", "d3-celestial"}),
        ({"contents": "stars", "stars": ROOT / "examples/stars.csv"}, set()),
        ({"contents": "polaris-pages"}, {"Hipparcos", "d3-celestial"}),
        ({"contents": "meteor-showers"}, {"Meteor"}),
    ],
)
def test_the_colophon_credits_what_the_edition_uses(tmp_path, settings, credited):
    almanac.build(2027, tmp_path, formats="html", **settings)
    text = " ".join(Page(path).text for path in tmp_path.glob("2027/*.html") if path.stem != "data")
    assert {source for source in SOURCES if source in " ".join(text.split())} == credited


def test_credits_name_real_tables_and_miss_no_list_of_stars():
    entries = [entry for name in NAMES for entry in definition_of(name).contents]
    stars = f"{credits.CREDITS[credits.STARS]} {credits.CATALOGUE_TABLES}".split()
    assert {*stars, *" ".join(credits.CREDITS.values()).split()} <= {each.name for each in entries}
    tables = [entry.table for entry in entries if isinstance(entry, TableEntry)]
    listing = {t.name for t in tables if {"hip", "star"} & {column.name for column in t.columns}}
    assert len(listing) > 5
    assert listing <= set(stars)


def test_data_alone_has_the_terms(tmp_path):
    almanac.build(2027, tmp_path, contents="feasts", formats="data")
    assert_covers_the_data((tmp_path / "2027/sources-and-terms.txt").read_text("ascii"))


@pytest.mark.parametrize("kind", ["svg", "pdf", "png"])
def test_a_figures_file_holds_the_terms(folder, tmp_path, kind):
    path = tmp_path / f"figure.{kind}"
    path.write_bytes(figure_file("analemma", None, None, kind, {}, folder))
    if kind == "svg":
        text = ElementTree.parse(path).find("{*}metadata").text
        assert all(licence.strip() in text for licence in FONT_LICENCES.values())
    elif kind == "pdf":
        with pikepdf.open(path) as pdf:
            text = str(pdf.docinfo.Copyright)
    else:
        with Image.open(path) as picture:
            text = picture.info["Copyright"]
    assert_covers_the_data(text)
