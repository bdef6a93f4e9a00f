"""A user's templates and CSS change the pages, and the book stays right or is refused."""

import shutil
from itertools import pairwise
from statistics import median

import numpy as np
import pypdfium2
import pytest
from proofreader import Margins, check_book, proofread_book
from proofreader.pdf import read_pdf
from pytest import approx
from support import contents, once, pdf_pages

import almanac
from almanac import AlmanacError, AlmanacWarning
from almanac.pipeline import render_edition
from almanac.publish.book.style import book_style
from almanac.workers import Workers

MM = 72 / 25.4


@pytest.fixture
def restyle(shelf, tmp_path):
    """Return a function that renders stored chapters with the given files of templates."""

    def render(files, chapters="calendar", name="book", **changes):
        def make(to):
            almanac.build(2027, to, chapters=chapters, formats="data")

        stored = once(shelf / f"stored-{chapters}", make) / "2027"
        folder, own = shutil.copytree(stored, tmp_path / name), tmp_path / f"{name}-templates"
        (own / "book").mkdir(parents=True)
        for path, text in files.items():
            (own / path).write_text(text, "utf-8")
        render_edition(folder, ["pdf"], {"templates": own, **changes}, Workers())
        return folder

    return render


def book_of(folder):
    return folder / "almanac-2027.pdf"


def days_of_the_year(folder):
    """Return the pages of that table, and the words that are its Julian day numbers on each."""
    pages, _ = read_pdf(book_of(folder))
    found = [(page, [w for w in page.words if w.text.startswith("2461")]) for page in pages]
    return [(page, words) for page, words in found if words]


def row_pitch_pt(words):
    baselines = sorted({round(word.baseline, 2) for word in words})
    return median(lower - upper for upper, lower in pairwise(baselines) if lower - upper > 1)


def pixels(folder, number):
    page = pypdfium2.PdfDocument(book_of(folder))[number - 1]
    return np.asarray(page.render(scale=3).to_pil().convert("RGB")).astype(int)


@pytest.mark.parametrize("block", ["title_page", "colophon"])
def test_front_matter_of_any_length_leaves_the_rows_under_their_titles(restyle, block):
    front = (
        '{% extends "builtin/book/front.html" %}{% block BLOCK %}{{ super() }}'
        "{% for n in range(120) %}<p>Patron number {{ n }}.</p>{% endfor %}{% endblock %}"
    )
    folder = restyle({"book/front.html": front.replace("BLOCK", block)}, "calendar,moon")
    pages = pdf_pages(book_of(folder))
    assert all(f"Patron number {n}." in "".join(pages) for n in range(120))
    assert next(at for at, text in enumerate(pages, 1) if "Contents" in text) > 4
    assert proofread_book(folder) == []


def test_drawn_and_flowed_tables_print_the_same_cells(restyle):
    chapters = "calendar,phenomena,eclipses"
    drawn = check_book(restyle({}, chapters))
    flowed = check_book(restyle({}, chapters, name="flowed", tables="css"))
    assert (drawn.faults, flowed.faults) == ([], [])
    assert len(drawn.cells) > 3000
    assert flowed.cells == drawn.cells


@pytest.mark.parametrize("tables", ["drawn", "css"])
def test_the_properties_govern_both_kinds_of_page(restyle, tables):
    css = """:root {
      --table-leading: 2.2; --table-size: 8pt; --table-color: rgb(0 0 255);
      --table-rule-color: red; --table-rule-weight: 2pt;
      --margin-inner: 30mm; --margin-outer: 10mm; --margin-top: 30mm; --margin-bottom: 25mm;
    }"""
    folder = restyle({"custom.css": css}, tables=tables)
    assert proofread_book(folder, Margins(30 * MM, 10 * MM, 30 * MM, 25 * MM)) == []
    pages = days_of_the_year(folder)
    # 365 rows in three lengths, 17.6 pt apart, in 686 pt of height.
    assert len(pages) >= 4
    for page, words in pages:
        assert [word.size for word in words] == approx([8] * len(words), abs=0.02)
        first_length = [word for word in words if word.left < words[0].left + 20]
        assert row_pitch_pt(first_length) == approx(2.2 * 8, abs=0.05)
        left_pt = (30 if page.number % 2 else 10) * MM
        assert min(rule.left for rule in page.rules) == approx(left_pt, abs=1.1)
    picture = pixels(folder, pages[1][0].number)
    is_red, is_blue = ((abs(picture - rgb) < 40).all(axis=2) for rgb in ((255, 0, 0), (0, 0, 255)))
    ruled_lines = (is_red.sum(axis=1) > 900).sum()
    # Two heavy rules and a light one are 5 pt, or 15 pixels, less their soft edges.
    assert 10 <= ruled_lines <= 20
    assert is_blue.sum() > 5000


def test_css_reaches_every_cell_of_a_flowed_table(tmp_path):
    (tmp_path / "custom.css").write_text(".panel tbody td { text-transform: uppercase }")
    chosen = ["feasts", {"table": "calendar", "columns": ["date", "weekday"]}]
    almanac.build(2027, tmp_path, contents=chosen, tables="css", templates=tmp_path, formats="pdf")
    text = "".join(pdf_pages(book_of(tmp_path / "2027")))
    assert "ASH WEDNESDAY" in text
    assert text.count("FRI") >= 53


def test_larger_titles_are_measured_and_not_overprinted(restyle):
    css = "h2 { font-size: 30pt; line-height: 60pt } .subtitle { font-size: 14pt; line-height: 2 }"
    assert proofread_book(restyle({"custom.css": css}, "calendar,moon")) == []


@pytest.mark.parametrize("wrapping", ["%s", "@media print { %s }"])
def test_a_rule_for_the_page_still_reaches_its_margins(restyle, wrapping):
    css = wrapping % '@page { @bottom-center { content: "Our club, leaf " counter(page) } }'
    pages = pdf_pages(book_of(restyle({"custom.css": css})))
    assert [text.count("Our club") for text in pages] == [1] * len(pages)
    assert "Our club, leaf 5" in pages[4]


@pytest.mark.parametrize(
    ("css", "tables", "message"),
    [
        ("h2 { line-height: 900pt }", "drawn", "Chronological cycles.*cannot be printed"),
        (".set-once { display: none }", "drawn", "title or a note is missing"),
        (".panel td { font-size: 40pt }", "css", "cannot be printed"),
        (".table-feasts { display: none }", "css", "Movable feasts.*leaves it off"),
        ("@page { size: A3 !important }", "drawn", "choose the size with --paper"),
    ],
)
@pytest.mark.filterwarnings("ignore::almanac.AlmanacWarning")
def test_what_the_pages_cannot_hold_is_an_error(restyle, tmp_path, css, tables, message):
    with pytest.raises(AlmanacError, match=message):
        restyle({"custom.css": css}, tables=tables)
    assert [path for path in contents(tmp_path / "book") if path.endswith(".pdf")] == []


def style_of(css, **imported):
    sheets = {f"assets/{name}.css": text.encode() for name, text in imported.items()}
    return book_style("a4", {"assets/custom.css": css.encode(), **sheets})


@pytest.mark.parametrize(
    "css",
    [
        "html{--table-size:9pt}",
        ":root { --table-size: /* small */ 12PX; }",
        ":root, body { --mine: 0.125in; --table-size: var(--mine) }",
        ":root { --table-size: var(--absent, 9pt) }",
        ":root { --table-size: 9pt } html { --table-size: 11pt }",
        "html { --table-size: 9pt !important } :root { --table-size: 11pt }",
        "@media print { :root { --table-size: 9pt } } @media screen { :root { --table-size: 1em }}",
        '@import url("house.css");',
    ],
)
def test_a_property_is_read_however_css_allows_it_to_be_written(css):
    assert style_of(css, house=":root { --table-size: 9pt }").table.largest_pt == approx(9)


@pytest.mark.parametrize(
    ("declaration", "remedy"),
    [
        ("--table-leading: 14pt", "number from 1 to 3"),
        ("--table-leading: 0.5", "number from 1 to 3"),
        ("--table-leading: 2,2", "number from 1 to 3"),
        ("--table-leading: var(--table-leading)", "number from 1 to 3"),
        ("--table-size: 9", "length from 6pt to 14pt"),
        ("--table-size: 1em", "length from 6pt to 14pt"),
        ("--table-rule-color: reddish", "colour such as"),
        ("--table-rule-weight: thick", "length from"),
        ("--margin-top: 1mm", "length from 36pt"),
        ("--margin-inner: 100mm", "leave the text"),
    ],
)
def test_a_value_that_cannot_be_used_is_named(declaration, remedy):
    name = declaration.partition(":")[0]
    with pytest.raises(AlmanacError, match=f"custom.css, line 2: {name}: .*{remedy}"):
        style_of(f":root {{\n{declaration} }}")


@pytest.mark.parametrize(
    ("css", "advice"),
    [
        (":root { --table-leadng: 2 }", "Did you mean --table-leading"),
        ("table { --table-leading: 2 }", "rule for :root"),
        ("@page { margin: 3cm }", "--margin-top"),
    ],
)
def test_a_property_that_would_do_nothing_draws_a_warning(css, advice):
    with pytest.warns(AlmanacWarning, match=advice):
        style_of(css)
