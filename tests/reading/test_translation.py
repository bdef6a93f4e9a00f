import pytest
from babel.messages.pofile import escape
from support import command, contents, pdf_pages, refusal

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.publish.formatter import Formatter
from almanac.publish.language import Language
from almanac.reading.translation import file_to_fill_in, language_settings

HEADER = """\
# A private remark
msgid ""
msgstr ""
"Last-Translator: A private name\\n"
"Language: de\\n"

"""
SEASONS = {"The seasons": "Die Jahreszeiten *für* 1 < 2 & 5%", "Chapters": 'Kapitel "A" < 5%'}


def po_text(translations):
    return HEADER + "".join(
        f"# A private note\nmsgid {escape(ours)}\nmsgstr {escape(hers)}\n\n"
        for ours, hers in translations.items()
    )


def saved(folder, text, encoding="utf-8"):
    path = folder / "private.po"
    path.write_bytes(text.encode(encoding))
    return path


def test_an_edition_keeps_her_words_and_nothing_else(tmp_path):
    path, edition = saved(tmp_path, po_text(SEASONS)), tmp_path / "2027"
    options = ("--contents", "seasons", "--format", "html", "--jobs", 1, "-o", tmp_path)
    command("build", 2027, "--language", path, *options, check=True)
    built = contents(edition)
    assert [name for name, content in built.items() if b"private" in content] == []
    path.unlink()
    command("render", edition, "--jobs", 1, check=True)
    pages = "".join(each.read_text() for each in edition.glob("*.html"))
    assert '<html lang="de">' in pages
    assert "Die Jahreszeiten *für* 1 &lt; 2 &amp; 5%" in pages
    assert 'aria-label="Kapitel &#34;A&#34; &lt; 5%"' in pages
    book = " ".join(pdf_pages(edition / "almanac-2027.pdf"))
    assert all(text in book for text in (SEASONS["The seasons"], "März", "March equinox"))
    command("compare", edition, edition, "--format", "html", "-o", tmp_path / "same", check=True)

    command("render", edition, "--language", "en", "--format", "html", "--jobs", 1, check=True)
    assert [name for name, content in contents(edition).items() if b"Jahresz" in content] == []
    path = saved(tmp_path, po_text(SEASONS))
    command("render", edition, "--language", path, "--format", "html", "--jobs", 1, check=True)
    assert contents(edition)["data/datapackage.json"] == built["data/datapackage.json"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_as_people_save_it(tmp_path, encoding):
    text = po_text(SEASONS).replace("\n", "\r\n").replace("msgstr ", "msgstr\xa0")
    path = saved(tmp_path, text, encoding)
    assert language_settings(path) == {"language": "de.po", "translation": SEASONS}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (po_text({"Times in {zone}": "Zeiten"}), "line 8: the translation lacks {zone}"),
        (po_text({"Times in {zone}": "{zone} {place}"}), "has {place}"),
        (po_text({"Chapters": "<b>Kapitel</b>"}), "has </b>"),
        (po_text({"Chapters": "%(year)s"}), r"has %\(year\)s"),
        (po_text({"*J*′, the second-order number in declination.": "*J′"}), "asterisk"),
        (po_text({"Chapters": "K" * 133}), "limit of 132"),
        (HEADER + 'msgid "Chapters"\nmsgstr "Kapitel\n', "line 8, cannot be read"),
        (HEADER + 'msgid "Sun"\nmsgstr "Sonne"\n\n' * 2, "twice"),
        (po_text(SEASONS).replace(": de", ": xx"), "'xx' is not a language"),
        (HEADER + 'msgid "Sun"\nmsgtext "Sonne"\n', "line 8, is out of place"),
        ("", "holds no texts"),
        ("#" * 1_000_001, "too large"),
    ],
    ids=range(12),
)
def test_a_faulty_file_is_refused(tmp_path, text, cause):
    with pytest.raises(AlmanacError, match=cause):
        language_settings(saved(tmp_path, text))


def test_unfinished_and_foreign_texts_are_left_out(tmp_path):
    text = po_text({"Not ours": "Fremd", "Moon": ""}) + '#, fuzzy\nmsgid "Sun"\nmsgstr "Sohn"\n'
    with pytest.warns(AlmanacWarning, match="left out: 2"):
        assert language_settings(saved(tmp_path, text))["translation"] == {}


def test_markup_in_an_edited_edition_is_text():
    language = Language.of({"language": "de.po", "translation": {"<i>a</i>": "<i>b</i><u>"}})
    assert language.translations.gettext("<i>a</i>") == "<i>b</i>&lt;u&gt;"


def test_our_own_catalogue_serves_as_a_file(tmp_path):
    settings = language_settings(saved(tmp_path, file_to_fill_in("it").decode()))
    assert Formatter(Language.of(settings)).translate("Sun") == "Sole"


def test_french_tells_june_from_july():
    assert len(set(Language.of({"language": "fr.po"}).short_months)) == 12


def test_init_writes_the_file_once(tmp_path):
    command("init", "--language", "de", cwd=tmp_path, check=True)
    assert 'msgid "The seasons"\nmsgstr ""' in (tmp_path / "de.po").read_text()
    assert language_settings(tmp_path / "de.po") == {"language": "de.po", "translation": {}}
    assert "exists already" in refusal("init", "--language", "de", cwd=tmp_path)
    assert "not a language" in refusal("init", "--language", "../x", cwd=tmp_path)
    assert [each.name for each in tmp_path.iterdir()] == ["de.po"]
