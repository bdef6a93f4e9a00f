import re

import pikepdf
import pypdfium2
import pytest
from pytest import approx
from support import command, pdf_pages, sexagesimal

from almanac.publish.template_files import FONTS


@pytest.fixture(scope="module")
def book(folder):
    return folder / "almanac-2027.pdf"


def test_the_suns_pages_print_the_data(book, edition):
    text = "\n".join(page for page in pdf_pages(book) if "Sun: equatorial place" in page)
    rows = re.findall(
        r"\d (\d+ \d\d \d\d\.\d\d) ([+−]\d+ \d\d \d\d\.\d) ([+−]\d+ \d\d\.\d\d)", text
    )
    ra, dec, equation = (
        [sexagesimal(cell) for cell in column] for column in zip(*rows, strict=True)
    )
    sun = edition["sun"]
    assert ra == approx(sun["ra_deg"] / 15, abs=0.00501 / 3600)
    assert dec == approx(sun["dec_deg"], abs=0.0501 / 3600)
    assert equation == approx(sun["equation_of_time_s"] / 60, abs=0.00501 / 60)


def test_bookmarks_and_contents_lead_to_their_pages(book):
    pages, marks = pdf_pages(book), list(pypdfium2.PdfDocument(book).get_toc())
    contents = re.sub(r"[\s.]", "", "".join(pages[2:4]))
    assert len(marks) > 30
    for mark in marks:
        index, title = mark.get_dest().get_index(), re.sub(r"[\s.]", "", mark.get_title())
        assert title in re.sub(r"[\s.]", "", pages[index])
        assert f"{title}{index + 1}" in contents
    with pikepdf.open(book) as pdf:
        assert all("/Dest" in link for link in pdf.pages[2].Annots)


def test_every_page_has_its_folio_and_year_and_keeps_its_margins(book):
    document = pypdfium2.PdfDocument(book)
    for folio, text in list(enumerate(pdf_pages(book), 1))[4:]:
        words = document[folio - 1].get_textpage()
        head = words.get_text_bounded(bottom=780).replace(" ", "")
        assert "2027" in head and str(folio) in head.replace("2027", "")
        inked = [at for at in range(words.count_chars()) if words.get_text_range(at, 1).strip()]
        boxes = [words.get_charbox(at) for at in inked[::3]]
        left = 63 if folio % 2 else 46.3
        assert left - 2 < min(box[0] for box in boxes), folio
        assert max(box[2] for box in boxes) < left + 488, folio
        assert min(box[1] for box in boxes) > 40, folio
        assert not re.search(r"\b(nan|None)\b|[{}]", text)


def test_only_our_own_fonts_are_used(book):
    with pikepdf.open(book) as pdf:
        fonts = [
            item
            for item in pdf.objects
            if isinstance(item, pikepdf.Dictionary) and "/FontFile2" in item
        ]
        assert all("Almanac" in str(font.FontName) for font in fonts)
        # Figures embed just the letters that they use. The whole fonts are there once each.
        files = {font.FontFile2.objgen: font.FontFile2.read_bytes() for font in fonts}
        whole = [path.read_bytes() for path in FONTS.values()]
        assert sorted(file for file in files.values() if file in whole) == sorted(whole)
        assert max(len(file) for file in files.values() if file not in whole) < len(whole[0]) / 3


def test_letter_paper(tmp_path):
    command(
        "build",
        2649,
        "-o",
        tmp_path,
        "--chapters=planets",
        "--format=pdf",
        "--paper=letter",
        "--jobs=1",
        check=True,
    )
    document = pypdfium2.PdfDocument(tmp_path / "2649/almanac-2649.pdf")
    assert {page.get_size() for page in document} == {(612, 792)}
