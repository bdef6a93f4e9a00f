"""A small A5 book with a text between two tables, read back from its PDF and its site."""

import base64
import io
import re
import shutil

import pikepdf
import pypdfium2
import pytest
from PIL import Image
from proofreader import proofread_book, proofread_site
from support import Page, command, once, pdf_pages

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.publish.book.style import STYLESHEETS, book_style
from almanac.publish.book.typesetting import Typesetter
from almanac.publish.document import Document, PrintedChapter
from almanac.publish.language import Language
from almanac.publish.links import with_links
from almanac.publish.templates import Templates
from almanac.publish.texts import printed_text

MAGENTA, GREEN, BLUE = (255, 0, 255), (0, 255, 0), (0, 0, 255)
PROSE = "Extraordinarily transparent atmospheres compensate uncomplaining photographers. "
SETTINGS = """
paper = "a5"
logo = "logo.svg"
contents = [{ chapter = "Welcome" }, "cycles", { text = "welcome.md" }, "seasons"]
"""
TEXT = "\n\n".join(
    [
        "# WELCOME",
        "Raw <script>go()</script> and {{ year }} stay text. [Join](https://example.org/join).",
        *(f"## Part {n}\n\n### Section {n}\n\nBody {n}. {PROSE * (n + 1)}" for n in range(1, 8)),
        f"7. Seventh\n   - Inner\n\n{'w' * 150}\n\n    {'c' * 150}",
        '![A green post](FOLDER/post.png "The post")',
        "[//]: # (A confidential note)",
        "<!-- Another\n\nconfidential note -->",
        "Before the break.\n\\newpage\nAfter the break[^why], see [the dates](#table:seasons).",
        "[^why]: A note on the break.",
        "![A blue square](square.png){width=2in}",
        "| Speaker | Fee |\n|-|-:|\n" + "\n".join(f"| Talk {n} | {n} |" for n in range(45)),
        "|Wide" * 9 + "\n" + "|-" * 9 + "\n" + "|Circumpolarity" * 9,
    ]
)


def logo(extra=""):
    square = io.BytesIO()
    Image.new("RGB", (4, 4), MAGENTA).save(square, "PNG")
    address = f"data:image/png;base64,{base64.encodebytes(square.getvalue()).decode()}"
    image = f'<image width="9" height="9" href="{address}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{image}{extra}</svg>'


@pytest.fixture(scope="module")
def booklet(shelf):
    def make(to):
        to.mkdir()
        (to / "almanac.toml").write_text(SETTINGS)
        (to / "welcome.md").write_text(TEXT.replace("FOLDER", str(to)))
        (to / "logo.svg").write_text(logo("<script>go()</script><!-- confidential -->"))
        Image.new("RGB", (300, 2400), GREEN).save(to / "post.png")
        Image.new("RGB", (10, 10), BLUE).save(to / "square.png")
        command("build", 2027, "--jobs", 1, "-o", "out", cwd=to, check=True)

    return once(shelf / "texts", make) / "out/2027"


@pytest.fixture
def pages(booklet):
    return pdf_pages(booklet / "almanac-2027.pdf")


def page_of(pages, words):
    """Return the index of the one page after the contents that has the words."""
    [number] = [n for n, text in enumerate(pages) if n > 2 and words in text]
    return number


def area_pt2(booklet, number, colour):
    picture = pypdfium2.PdfDocument(booklet / "almanac-2027.pdf")[number].render().to_pil()
    return {each: count for count, each in picture.convert("RGB").getcolors(2**24)}.get(colour, 0)


def test_the_book_and_site_pass_the_proofreader(booklet):
    assert proofread_book(booklet) == []
    assert proofread_site(booklet) == []


def test_top_headings_are_bookmarked_and_stay_with_their_text(booklet, pages):
    with pikepdf.open(booklet / "almanac-2027.pdf") as pdf, pdf.open_outline() as outline:
        marks = {m.title: pikepdf.Page(m.destination[0]).index for m in outline.root[0].children}
    assert list(marks)[1:-1] == [f"Part {n}" for n in range(1, 8)]
    for n in range(1, 8):
        places = {page_of(pages, f"{word} {n}") for word in ("Part", "Section", "Body")}
        assert places == {marks[f"Part {n}"]}


def test_the_book_prints_the_text(pages):
    book = " ".join(" ".join(pages).split())
    assert "Raw <script>go()</script> and {{ year }} stay text." in book
    assert re.search(r"Join \(https:// ?example.org/ ?join\)", book)
    assert "7." in pages[page_of(pages, "Seventh")].replace("Body 7.", "")
    assert re.search("[a-z][‐\x02\ufffe]", book), "no word is hyphenated"
    first, last = page_of(pages, "Talk 0 0"), page_of(pages, "Talk 44 44")
    assert first < last
    assert all("Speaker Fee" in text for text in pages[first : last + 1])


def test_pictures_reach_the_book_whole(booklet, pages):
    assert area_pt2(booklet, 0, MAGENTA) > 80**2
    # Eight times as high as it is wide, and about half the height of an A5 page.
    height_pt = (8 * area_pt2(booklet, page_of(pages, "The post"), GREEN)) ** 0.5
    assert 250 < height_pt < 330


def test_a_page_break_a_width_and_a_footnote_reach_the_book(booklet, pages):
    after = page_of(pages, "After the break1")
    assert after == page_of(pages, "Before the break") + 1
    assert area_pt2(booklet, after, BLUE) == pytest.approx(144**2, rel=0.03)
    assert page_of(pages, "A note on the break") >= page_of(pages, "Talk 44 44")


def test_a_link_leads_to_a_table_in_the_book_and_on_the_site(booklet, pages):
    with pikepdf.open(booklet / "almanac-2027.pdf") as pdf:
        [link] = pdf.pages[page_of(pages, "After the break")].Annots
        assert "March equinox" in pages[pikepdf.Page(link.Dest[0]).index]
    assert '<a href="welcome.html#seasons">the dates</a>' in (booklet / "welcome.html").read_text()


def test_a_link_finds_a_chapter_or_a_heading_or_is_plain_words():
    text = printed_text("text", "[a](#Céu) [b](#anns-night) [c](#cue)\n# Ann's night", {})
    chapter = PrintedChapter("club", "Céu", "", (text,))
    with pytest.warns(AlmanacWarning, match="'#cue' is printed as plain words"):
        document = with_links(Document("", "", (chapter,), "", Language(), "a4"))
    links = '<a href="place:club/">a</a> <a href="place:club/text--2">b</a> c'
    assert links in document.parts[0].blocks[0].paragraphs[0]


def test_the_site_prints_the_text(booklet):
    page = Page(booklet / "welcome.html")
    picture, _ = [attributes for tag, attributes in page.tags if tag == "img"]
    assert picture["alt"] == "A green post"
    assert Image.open(booklet / picture["src"]).getpixel((0, 0)) == GREEN
    assert "<script>go()</script>" in page.text
    assert "WELCOME" not in page.text
    assert ("td", {"style": "text-align:right"}) in page.tags
    assert ("a", {"href": "welcome.html#seasons"}) in page.tags
    assert "script" not in (booklet / "logo.svg").read_text()


def test_the_edition_holds_no_path_and_no_hidden_words(booklet, pages):
    files = [path.read_bytes() for path in booklet.rglob("*") if path.is_file()]
    for content in (*files, "".join(pages).encode()):
        assert b"confidential" not in content
        assert b"/post.png" not in content


def test_render_cleans_a_stored_drawing(booklet, tmp_path):
    copy = shutil.copytree(booklet, tmp_path / "2027")
    (copy / "logo.svg").write_text(logo('<g onload="go()"/>'))
    command("render", copy, "--jobs", 1, "--force", check=True)
    assert "onload" not in (copy / "logo.svg").read_text()
    assert Page(copy / "welcome.html").text == Page(booklet / "welcome.html").text


@pytest.mark.parametrize(
    ("source", "titles"),
    [
        ("# Other\n## A\n# B", ["Other", "B"]),
        ("# Club\nWords\n### A\n#### a\n### B", ["", "A", "B"]),
        ("# Club\n## A", ["A"]),
        ("Words\n> # Quoted\n\n## A", ["", "A"]),
        ("# Club", []),
    ],
)
def test_a_text_is_divided_at_its_top_headings(source, titles):
    chapter = PrintedChapter("club", "Club", "", (printed_text("text", source, {}),))
    assert [block.title for block in chapter.blocks] == titles


def test_a_stored_text_shows_only_stored_pictures():
    with pytest.raises(AlmanacError, match="lacks the picture"):
        printed_text("text", "![](../other.png)", {})


def test_a_letter_that_no_font_has_is_named():
    templates = Templates(Language("en"), {})
    assets = templates.assets(*STYLESHEETS)
    style = book_style("a5", assets)
    size = f"<style>@page {{ size: {style.page.width_pt}pt {style.page.height_pt}pt }}</style>"
    with pytest.warns(AlmanacWarning, match=r"No font .*\(U\+40000\)"):
        Typesetter(style, assets).pages(f"{size}Unassigned: \U00040000")


def test_a_chapter_ends_with_no_break_and_no_link_leads_back_to_a_title():
    text = printed_text("t", "# A[^1]\n\nb[^2]\n\n[^1]: c\n[^2]: d", {})
    breaking = printed_text("u", "e\n\\newpage", {})
    first, middle, last = PrintedChapter("club", "Club", "", (text, breaking, breaking)).blocks
    assert first.title == "A¹"
    assert re.findall('href="#(t-mark.*?)"', first.paragraphs[0]) == ["t-mark-2-1"]
    assert ["page-break" in each.paragraphs[0] for each in (middle, last)] == [True, False]


def test_quotation_marks_are_those_of_the_language():
    french = Language("fr", own={"“{words}”": "«\xa0{words}\xa0»"})
    assert printed_text("t", '# Le "ciel"', {}, french).title == "Le «\xa0ciel\xa0»"
