import base64
import io
import random
import re
import unicodedata

import pytest
from PIL import Image, PngImagePlugin

from almanac.edition.safe_svg import clean_svg
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.publish.texts import printed_text
from almanac.reading.logofile import read_logo
from almanac.reading.markdown import read_markdown
from almanac.reading.pictures import read_picture
from almanac.settings import read_settings

CLEAN = "# Observação\n\nA “clear” night,\nat 12°.\n\n- one\n"
RED, BLUE = (255, 0, 0), (0, 0, 255)


def read(folder, content):
    (folder / "text.md").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_markdown(folder / "text.md")


def opened(path):
    return Image.open(io.BytesIO(read_picture(path)[1]))


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("# ", "#\xa0") + "\x1a",
        unicodedata.normalize("NFD", CLEAN),
        f"---\ntitle: Night\ntags: [a]\n---\n\n{CLEAN}",
        f"---\n# Made by an editor\ntitle: Night\n...\n{CLEAN}",
        f'+++\ntitle = "Night"\n+++\n{CLEAN}',
    ],
    ids=lambda content: ascii(content[:12]),
)
def test_a_text_is_read_as_people_save_it(tmp_path, content):
    assert read(tmp_path, content).source == CLEAN


def test_windows_1252_is_read_with_a_warning(tmp_path):
    with pytest.warns(AlmanacWarning, match="Windows-1252.*save it as UTF-8"):
        assert read(tmp_path, CLEAN.encode("cp1252")).source == CLEAN


@pytest.mark.parametrize("words", ["A motto", "Note: bring a torch.\n\nWe meet at eight."])
def test_words_between_two_rules_are_not_front_matter(tmp_path, words):
    assert words in read(tmp_path, f"---\n{words}\n\n---\n\nMore.\n").source


@pytest.mark.parametrize(
    "reference",
    [
        "![a](img/_céu (1).png)",
        "![a](<img/_céu (1).png>)",
        "![a](img/_c%C3%A9u%20(1).png)",
        '![a](.\\img\\_céu (1).png "Sky")',
        "![a][sky]\n\n[sky]: img/_céu (1).png",
        "| a |\n|-|\n| [![a](img/_céu (1).png)](https://example.org) |",
    ],
)
def test_a_picture_is_found_as_people_name_it(tmp_path, reference):
    (tmp_path / "img").mkdir()
    Image.new("RGB", (3, 2), RED).save(tmp_path / unicodedata.normalize("NFD", "img/_céu (1).png"))
    text = read(tmp_path, f"`![not](a.png)`\n\n{reference}")
    [(name, content)] = text.pictures.items()
    assert Image.open(io.BytesIO(content)).getpixel((0, 0)) == RED
    [passage] = printed_text("text", *text).passages
    assert f'<img src="{name}" alt="a">' in passage.body
    assert "<code>![not](a.png)</code>" in passage.body
    assert "pictures:" not in passage.body


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("---\na: b\n---\nOne\ntwo ![](Dome.png)", r"text.md, line 5: .*Did you mean dome.png\?"),
        ("![](dome.png)", "line 1: .*dome.png is not a sound"),
        ("![](https://example.org/a.png)", "'https://example.org/a.png' is not a local file"),
        ("![](data:image/png;base64,AAAA)", "'data:image/png.* is not a local file"),
        ("![]()", "is not a file"),
        (" \n", "is empty"),
        (b"PK\3\4\0\0\0\0\xff", "not text|not in"),
        ("x" * 200_001, "200,000 characters"),
        *(
            (form.format("w" * 10_000), "line 1, has a word of 10,0.. characters")
            for form in (
                "{}",
                "# {}",
                "`{}`",
                "    {}",
                "|{}|\n|-|",
                "![{}](a.png)",
                '![a](a.png "{}")',
                "[a](https://example.org/{})",
            )
        ),
        ("w\xa0**w**" * 700, "has a word of 2,100 characters"),
        ("*a " * 30_000 + "b* " * 30_000, "16 levels of emphasis"),
        ("![" + "*" * 100 + "a" + "*" * 100 + "](a.png)", "16 levels of emphasis"),
        ("word\n" * 4001, "a paragraph of 20,004 characters"),
        ("    " + "word " * 4001, "a paragraph of 20,005 characters"),
        ("*a* " * 10_000, "10,000 paragraphs"),
        ("[a] " * 200 + "\n\n[a]: https://example.org/" + "a" * 1000, "200,000 characters"),
        ("> " * 30 + "deep", "16 levels"),
        ("|a" * 17 + "\n" + "|-" * 17, "16 columns"),
        ("a|b\n-|-\n" + "1|2\n" * 2500, "5,000 cells"),
        ("a|b\n-|-\n1|2\\|2\n1|2|3", "line 4: the row has more cells"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_a_bad_text_is_refused_by_name(tmp_path, content, message):
    (tmp_path / "dome.png").write_text("<html>Not found</html>")
    with pytest.raises(AlmanacError, match=message):
        read(tmp_path, content)


def test_a_link_to_anything_but_the_web_or_mail_is_plain_words(tmp_path):
    with pytest.warns(AlmanacWarning, match="line 1: the link to 'javascript:go"):
        text = read(tmp_path, "[Go](javascript:go()) or [write](mailto:a@example.org)")
    [passage] = printed_text("text", *text).passages
    assert passage.body.startswith('<p>Go or <a href="mailto:a@example.org"')


def test_a_photograph_is_turned_upright_and_loses_the_cameras_notes(tmp_path):
    picture, notes = Image.new("RGB", (40, 20), BLUE), Image.Exif()
    picture.paste(RED, (0, 0, 20, 20))
    # Orientation 6: the stored picture's left side is the top of the scene.
    notes[0x0112], notes[0x013B] = 6, "The photographer"
    picture.convert("CMYK").save(tmp_path / "photo.png", "JPEG", exif=notes)
    stored = opened(tmp_path / "photo.png")
    assert (stored.format, stored.mode, stored.size) == ("JPEG", "RGB", (20, 40))
    assert stored.getpixel((10, 5)) == pytest.approx(RED, abs=8)
    assert not stored.getexif()


@pytest.mark.parametrize("suffix", ["gif", "webp", "png"])
def test_transparency_is_kept(tmp_path, suffix):
    picture = Image.new("RGBA", (8, 8))
    picture.paste((*RED, 255), (0, 0, 4, 8))
    picture.save(tmp_path / f"a.{suffix}")
    stored = opened(tmp_path / f"a.{suffix}")
    assert (stored.format, stored.getpixel((0, 0))[3], stored.getpixel((7, 0))[3]) == (
        "PNG",
        255,
        0,
    )


def test_a_large_sixteen_bit_picture_is_reduced_and_keeps_its_greys(tmp_path):
    Image.new("I;16", (6000, 10), 100 * 257).save(tmp_path / "a.png")
    stored = opened(tmp_path / "a.png")
    assert (stored.size, stored.getpixel((0, 0))) == ((3000, 5), 100)


def test_too_many_pixels_are_refused(tmp_path):
    Image.new("1", (4001, 4000)).save(tmp_path / "a.png")
    with pytest.raises(AlmanacError, match="16,000,000 pixels"):
        read_picture(tmp_path / "a.png")


@pytest.mark.parametrize(
    "content",
    ["w" * 2000, "星空の観察。" * 2000, "ดวงดาว" * 2000, "*" * 32 + "a" + "*" * 32],
    ids=len,
)
def test_the_limits_leave_room_for_real_writing(tmp_path, content):
    assert read(tmp_path, content).source == content + "\n"


def test_a_long_word_is_not_searched_for_hyphens():
    [passage] = printed_text("text", f"Short {'w' * 60}<", {}).passages
    assert passage.body == f'<p>Short <span style="hyphens:manual">{"w" * 60}&lt;</span></p>\n'


@pytest.mark.parametrize(
    "preface", ["w" * 2001, "w " * 10_001, ("w " * 100 + "\n\n") * 1000, "w\n\n" * 5001], ids=len
)
def test_a_preface_has_limits_too(preface):
    with pytest.raises(AlmanacError, match=r"The preface .*limit"):
        read_settings({"preface": preface})


@pytest.mark.filterwarnings("ignore::almanac.AlmanacWarning")
@pytest.mark.parametrize(
    "hiding",
    [
        "[//]: # (secret)",
        "[secret]: <> 'secret'",
        "> - [//]: #\n>   (secret)",
        "[a][secret]\n\n[secret]: https://example.org\n[secret]: https://example.org/secret",
        '[Minutes](/home/secret/minutes.odt "secret")',
        "![a](FOLDER/secret.png)",
        "![a ![b](secret.png) [c](secret)][secret]\n\n[secret]: FOLDER/secret.png",
        "```secret\ncode\n```",
    ],
)
def test_a_stored_text_holds_only_what_it_prints(tmp_path, hiding):
    Image.new("RGB", (3, 2), RED).save(tmp_path / "secret.png")
    source = read(tmp_path, f"Hello.\n\n{hiding}".replace("FOLDER", str(tmp_path))).source
    assert source.startswith("Hello.")
    assert "secret" not in source
    assert str(tmp_path) not in source


@pytest.mark.filterwarnings("ignore::almanac.AlmanacWarning")
def test_a_stored_text_prints_as_the_users_own_does(tmp_path):
    spans = "a|b c| |*|**|_|~~|`|``|\\*|&amp;|&nbsp;|[|]|(|)|<|>|#|[x]|<https://example.org>"
    blocks = "\n|\n\n|\n- a|\n1. a|\n  |\n    |\n> |\n# |\n---\n|\n===\n|\n```\n|  \n|\\\n"
    pieces = [
        *f"{spans}|{blocks}".split("|"),
        "[l](https://example.org/a_(b)?c&amp;amp; 't\"')",
        "[l](minutes.odt)",
        "\n\n[x]: https://example.org\n\n",
        "\n\n- a\n\n[//]: # (h)\n\n- b\n",
        "\n\na|`b\\|`\n-|:-:\n",
    ]
    chance = random.Random(1)
    for _ in range(400):
        typed = "".join(["Hello ", *chance.choices(pieces, k=10), "\n"])
        stored = read(tmp_path, typed).source
        assert printed_text("t", stored, {}).passages == printed_text("t", typed, {}).passages, (
            typed
        )


def with_notes(kind, orientation):
    """Return a picture, red on the left, with a secret wherever its format has room for one."""
    picture, notes, chunks = (
        Image.new("RGB", (40, 20), BLUE),
        Image.Exif(),
        PngImagePlugin.PngInfo(),
    )
    picture.paste(RED, (0, 0, 20, 20))
    notes[0x0112], notes[0x8825] = orientation, {0x12: "secret"}
    chunks.add_text("Comment", "secret")
    chunks.add_itxt("XML:com.adobe.xmp", "secret")
    saved = io.BytesIO()
    places = {"exif": notes, "xmp": b"secret", "comment": b"secret", "pnginfo": chunks}
    picture.save(saved, kind, progressive=True, **places)
    return saved.getvalue() + b"secret"


@pytest.mark.parametrize("reader", [read_logo, read_picture])
@pytest.mark.parametrize("is_embedded", [False, True])
@pytest.mark.parametrize(("orientation", "red_at"), [(1, (5, 10)), (6, (10, 5)), (3, (35, 10))])
@pytest.mark.parametrize("kind", ["jpeg", "png", "webp"])
def test_no_metadata_is_stored(tmp_path, reader, is_embedded, orientation, red_at, kind):
    content = with_notes(kind, orientation)
    if is_embedded:
        address = f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
        content = f'<svg><image href="{address}"/></svg>'.encode()
    (tmp_path / "a").write_bytes(content)
    _, stored = reader(tmp_path / "a")
    if is_embedded:
        assert clean_svg(stored, "It") == stored
        stored = base64.b64decode(re.search(rb'base64,([^"]*)', stored)[1])
    assert b"secret" not in stored
    picture = Image.open(io.BytesIO(stored))
    assert not picture.getexif()
    assert picture.size == ((20, 40) if orientation == 6 else (40, 20))
    assert picture.getpixel(red_at) == pytest.approx(RED, abs=12)


def test_an_upright_jpeg_keeps_every_pixel(tmp_path):
    (tmp_path / "a.jpg").write_bytes(with_notes("jpeg", 1))
    assert opened(tmp_path / "a.jpg").tobytes() == Image.open(tmp_path / "a.jpg").tobytes()


def printed(folder, typed):
    return "".join(each.body for each in printed_text("t", *read(folder, typed)).passages)


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("a <!-- secret --> b", "a b"),
        ("a\n<!-- secret -->\nb", "a\nb"),
        ("a <!-- secret\n\n# secret\n\n![](secret.png) -->\n\nb", "a\n\nb"),
        ("a|b\n-|-\n<!-- secret|2 -->\n3|4", "a|b\n-|-\n3|4"),
        ("- a\n  <!-- secret -->\n- b", "- a\n- b"),
        ("a <!-- ` --> b <!-- secret ` -->", "a b"),
        ("<!--\n```\n-->\na\n<!-- secret -->", "a"),
        ("a[^secret]\n\n[^secret]: b\n\n<!-- [^2]: secret -->", "a[^1]\n\n[^1]: b"),
    ],
)
def test_a_comment_is_as_if_it_had_never_been_typed(tmp_path, typed, clean):
    assert read(tmp_path, typed).source == read(tmp_path, clean).source


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("\"It's *'so'*\" -- 8--9---or...", "“It’s <em>‘so’</em>” – 8–9—or…"),
        ('"At 5° 30\' or 2\' 15" in 2027"', "“At 5° 30′ or 2′ 15″ in 2027”"),
        ("An 8\" mirror, 30' wide, M31's", "An 8″ mirror, 30′ wide, M31’s"),
        ('(c) --year \\"a\\" `"b"--`', "(c) --year &quot;a&quot; <code>&quot;b&quot;--</code>"),
        ("https://example.org/a--b", "https://example.org/a--b"),
        ("`<!-- a -->`", "<code>&lt;!-- a --&gt;</code>"),
    ],
)
def test_quotes_primes_and_dashes(tmp_path, typed, shown):
    assert printed(tmp_path, typed) == f"<p>{shown}</p>\n"


@pytest.mark.parametrize(
    ("typed", "width"),
    [("{width=50%}", "50%"), ('{ width="6,5 cm" }', "6.5cm"), ("{width=9}", "9px")],
)
def test_a_picture_takes_its_width(tmp_path, typed, width):
    Image.new("RGB", (3, 2), RED).save(tmp_path / "a.png")
    html = printed(tmp_path, f'![a](a.png "Ann\'s"){typed}')
    assert html.endswith(f'style="width:{width}"><figcaption>Ann’s</figcaption></figure>\n')


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("<!--\n\n-->\na <!-- b", "line 4: the comment has no end"),
        ("<!--\n\n-->\n![](a.png){width=wide}", "line 4: the picture's size"),
        ("a[^1]\n\n[^1]: b\n[^1]: c", "line 4: the footnote .* twice"),
        ("a[^1]\n\n[^1]: b\n\n    [^2]: c", "line 5: the footnote .* under another"),
        ("a\n\n[^1]: b[^2]\n\n[^2]: c", "line 3: a footnote cannot have its own"),
    ],
)
def test_a_mistake_is_named_by_its_line_in_the_file(tmp_path, typed, message):
    with pytest.raises(AlmanacError, match=message):
        read(tmp_path, typed)


def test_a_mark_without_a_note_and_a_note_without_a_mark_are_named(tmp_path):
    with pytest.warns(AlmanacWarning) as caught:
        html = printed(tmp_path, "a[^1] b[^x]\n\n[^x]: Note\n\n[^y]: secret")
    assert ["[^y]" in str(each.message) for each in caught] == [True, False]
    assert html.startswith("<p>a[^1] b<sup")
    assert "secret" not in html
