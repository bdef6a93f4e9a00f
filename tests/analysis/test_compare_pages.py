"""The pages that a comparison cites, held against the text of the PDF."""

import csv
import json
import re
import shutil
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from support import Page, command

import almanac
from almanac.analysis.compare import words
from almanac.analysis.compare.book import open_book
from almanac.analysis.compare.comparison import compare
from almanac.analysis.compare.origins import Origin, origin_of
from almanac.analysis.compare.report import comparison_report
from almanac.edition import format as f

RECORD = "book-pages.json"
CSS_FOR_PRESS = (
    "2027 --contents seasons,sun-physical,mean-elements --paper a5 --tables css --print"
    " --format data,pdf"
)


class BookText:
    """The figures on each page of a book, with nothing between them."""

    def __init__(self, folder):
        self.pdf, self.pages = pypdfium2.PdfDocument(next(folder.glob("*.pdf"))), {}

    def has(self, value, page):
        if page not in self.pages:
            self.pages[page] = figures(self.pdf[page - 1].get_textpage().get_text_range())
        return figures(value) in self.pages[page]


def figures(text):
    return re.sub(r"\D", "", text)


def sampled_cells(folder, count):
    """Yields some printed numbers and times of day of each column, with their cited pages."""
    edition = almanac.load(folder)
    book, chance = open_book(folder, edition, ()), np.random.default_rng(14)
    for table in compare(edition, edition).tables:
        for column in table.a.table.columns:
            rows = np.flatnonzero(table.a.printed(column.name))
            if column.format.kind == "number" or column.format == f.TIME_OF_DAY:
                rows = chance.permutation(rows)[:count]
                for row, pages in zip(rows, book.pages(table.a, column.name, rows), strict=True):
                    # A second rising on one date is given in a note.
                    value = words.cell(table.a, column.name, row).split(" ")[0]
                    if figures(value):
                        yield table.a, column.name, row, value, pages


def check_pages(folder, count=6):
    """Returns the tables that were cited, once every cited page is seen to hold its value."""
    text, cited = BookText(folder), set()
    for compared, name, row, value, pages in sampled_cells(folder, count):
        place = compared.table.name, name, row, value, pages
        view = compared.view_of(name, row).view
        assert pages or view.every > 1 or view.own_layout, place
        for page in filter(None, pages.split(", ")):
            assert text.has(value, int(page)), place
            cited.add(compared.table.name)
    return cited


def test_the_pages_of_drawn_tables_and_of_those_in_running_text(folder):
    assert check_pages(folder) >= {"sun", "planets", "star-places", "reduction-terms"}


def test_the_pages_of_a_composed_book_on_small_paper(yearbook):
    assert check_pages(yearbook) >= {"month-days", "month-events", "local-planets"}


def test_the_daily_pages_for_navigators(nautical_folder):
    daily = {"nautical", "nautical-planets", "nautical-stars", "nautical-days", "nautical-risings"}
    assert check_pages(nautical_folder, 12) >= daily


def test_the_pages_of_css_tables_for_the_press(built):
    assert check_pages(built(CSS_FOR_PRESS), 366) >= {"sun-physical", "mean-elements"}


@pytest.fixture
def proof(built, tmp_path):
    return shutil.copytree(
        built("2027 --contents sun --paper a5 --format data,pdf"), tmp_path / "proof"
    )


def edit(folder, change):
    path = folder / "data/sun.csv"
    rows = list(csv.DictReader(path.read_text("utf-8").splitlines()))
    change(rows)
    lines = [",".join(rows[0]), *(",".join(row.values()) for row in rows)]
    path.write_text("\n".join(lines) + "\n", "utf-8")


def move_the_sun_on_5_march(rows):
    assert rows[63]["date"] == "2027-03-05"
    rows[63]["dec_deg"] = "-6.5"


def corrected(proof):
    """Returns the terminal's lines, for a copy of the edition that has one declination changed."""
    a = almanac.load(proof)
    dec_deg = np.where(a["sun"]["date"] == np.datetime64("2027-03-05"), -6.5, a["sun"]["dec_deg"])
    sun = replace(a["sun"], data={**a["sun"].data, "dec_deg": dec_deg})
    found = compare(a, replace(a, tables={**a.tables, "sun": sun}))
    return comparison_report(found, origin_of("a", proof, a), Origin("b")).summary


def cited_page(line, folder):
    """Returns the page of a correction, once that page alone is seen to hold the old value."""
    page, old = re.fullmatch(r"  Page (\d+), .*: for (.+) read .+", line).groups()
    text = BookText(folder)
    assert [n for n in range(1, len(text.pdf) + 1) if text.has(old, n)] == [int(page)]
    return page


def test_one_edited_cell_makes_an_errata_slip(proof, tmp_path):
    final = shutil.copytree(proof, tmp_path / "final")
    edit(final, move_the_sun_on_5_march)
    done = command("compare", proof, final, "--format=data,html", "--jobs=1", "-o", tmp_path / "r")
    _, _, cause, _, line, _ = done.stdout.splitlines()
    assert cause.startswith("No setting differs: the values were edited. “The Sun” changed after B")
    assert ", 5 March, declination: for −6°" in line
    assert line.endswith("read −6°\xa030′\xa000.0″")
    page = cited_page(line, proof)
    (row,) = csv.DictReader((tmp_path / "r/differences/sun.csv").read_text("utf-8").splitlines())
    assert (row["changed"], row["dec_deg_page"]) == ("dec_deg", page)
    assert re.search(rf"{page}\s*5 March\s*Declination", Page(tmp_path / "r/index.html").text)


def test_render_keeps_the_record_true(proof):
    before = cited_page(corrected(proof)[-1], proof)
    command("render", proof, "--format=html", "--jobs=1", check=True)
    assert cited_page(corrected(proof)[-1], proof) == before
    command("render", proof, "--format=pdf", "--paper=a4", "--jobs=1", check=True)
    *_, note, line = corrected(proof)
    assert note.endswith("Pages are those of A’s book.")
    assert cited_page(line, proof) != before


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.unlink(),
        lambda path: path.write_bytes(b"\xff["),
        lambda path: path.write_text("[]"),
        lambda path: path.write_text(json.dumps({**json.loads(path.read_text()), "tables": [1]})),
        # That of another book, with every page wrong.
        lambda path: path.write_text(re.sub(r'("book": "|"page": )', r"\g<1>1", path.read_text())),
    ],
)
def test_a_book_with_no_record_is_searched(proof, damage):
    damage(proof / RECORD)
    *_, note, line = corrected(proof)
    assert "no record of its pages" in note
    cited_page(line, proof)


def test_a_search_never_disagrees_with_the_record(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "a", ignore=shutil.ignore_patterns(RECORD, "*.html"))
    pairs = zip(sampled_cells(folder, 1), sampled_cells(copy, 1), strict=True)
    found = [(recorded[1:], searched[-1]) for recorded, searched in pairs if searched[-1]]
    for (*place, pages), span in found:
        first, last = (int(span.split("–")[end]) for end in (0, -1))
        assert any(first <= int(page) <= last for page in re.findall(r"\d+", pages)), place
    assert sum(span.isdigit() for _, span in found) > 150


@pytest.mark.parametrize("content", [None, b"%PDF-1.7 cut short"])
def test_no_book_gives_no_pages(proof, content):
    book = proof / "almanac-2027.pdf"
    book.write_bytes(content) if content else book.unlink()
    *_, note, line = corrected(proof)
    assert "No pages are given" in note
    assert line.startswith("  The Sun")


@pytest.mark.filterwarnings("ignore:.*has changed since")
def test_rows_that_have_moved_get_no_page(proof):
    edit(proof, lambda rows: rows.pop(0))
    *_, note, line = corrected(proof)
    assert "None is given for “The Sun”" in note
    assert line.startswith("  The Sun")


@pytest.mark.filterwarnings("ignore:.*has changed since")
def test_a_row_to_delete_has_its_page_and_b_lends_its_book(proof, tmp_path):
    page = cited_page(corrected(proof)[-1], proof)
    short = shutil.copytree(proof, tmp_path / "short", ignore=shutil.ignore_patterns("*.pdf"))
    edit(short, lambda rows: rows.pop(63))
    for folders, action in (((proof, short), "delete"), ((short, proof), "insert")):
        editions = list(map(almanac.load, folders))
        origins = map(origin_of, "ab", folders, editions)
        *_, note, line = comparison_report(compare(*editions), *origins).summary
        assert ("B’s book" in note) == (action == "insert")
        assert re.fullmatch(rf"  Pages {page}, \d+, The Sun, 5 March: {action} the row", line)
