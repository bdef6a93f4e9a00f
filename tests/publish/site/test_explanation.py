"""The order of the Explanation's parts, each of which is a file of its own."""

import re
from dataclasses import replace

from support import Page

from almanac.contents.arranging import arrange
from almanac.edition.model import Chapter
from almanac.publish.templates import Templates


def anchors(folder):
    tags = Page(folder / "explanation.html").tags
    return [attributes["id"] for tag, attributes in tags if tag == "h2" and "id" in attributes]


def test_the_chapters_parts_follow_the_chapters(folder):
    chapters = ["calendar", "phenomena", "equation-of-time", "libration", "reduction"]
    chapters += ["variations", "star-orbits", "stations", "eclipses", "local"]
    assert anchors(folder) == ["time-scales", "models", *chapters, "columns"]
    assert "Reduction of Vega, term by term" in Page(folder / "explanation.html").text


def test_the_directions_open_a_nautical_books_explanation(nautical_folder):
    assert anchors(nautical_folder) == ["nautical", "time-scales", "models", "columns"]
    text = Page(nautical_folder / "explanation.html").text
    assert "A sight worked" in text
    assert "The daily tables are for 0ʰ Terrestrial Time" not in text


def test_a_new_chapter_needs_only_its_file(edition, tmp_path):
    (tmp_path / "explanation").mkdir()
    (tmp_path / "explanation/comets.html").write_text('<h2 id="comets">Comets</h2>')
    calendar, *_, explanation = edition.chapters
    chapters = (calendar, Chapter("comets", "Comets"), Chapter("tides", "Tides"), explanation)
    document = arrange(replace(edition, chapters=chapters))
    templates = Templates(document.language, document.context, tmp_path)
    # The site and the book each supply their own way to show a table.
    context = {"document": document, "part": document.parts[-1], "show": lambda listing: ""}
    html = templates.render("explanation.html", **context)
    parts = ["time-scales", "models", "calendar", "comets", "columns"]
    assert re.findall(r'<h2 id="(.*?)"', html) == parts


def test_an_edition_of_format_1_is_not_told_of_tables_that_it_lacks(edition):
    later = """
        airy-reduction british-reduction eclipse-path-ends eclipse-paths eclipse-tracks
        moon-physical star-carrying star-constants-airy star-constants-british star-orbits
        star-variations sunrise-extremes
    """
    tables = {name: table for name, table in edition.tables.items() if name not in later.split()}
    document = arrange(replace(edition, tables=tables, newer_tables=frozenset(later.split())))
    templates = Templates(document.language, document.context, None)
    context = {"document": document, "part": document.parts[-1], "show": lambda listing: ""}
    html = templates.render("explanation.html", **context)
    assert "day numbers" in html
    for subject in ("libration", "secular variation", "Akeson", "earliest and latest"):
        assert subject not in html
