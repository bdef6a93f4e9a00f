import re
import runpy
import shutil
from collections import Counter
from functools import cache

import pytest
from babel.messages import pofile
from support import ROOT, Page, command, computed, contents, pdf_pages

from almanac.chapters import NAMES as CHAPTERS
from almanac.publish import metrics
from almanac.settings import LANGUAGES

TRANSLATED = [code for code in LANGUAGES if not code.startswith("en")]
# What is written alike in every language: symbols, formulas and the names in braces.
NOT_WORDS = re.compile(r"\{\w+\}|\*[^*]*\*|\b(sin|cos|tan|sec|log|HIP)\b")
# Its number is part of a name, and keeps its point.
LICENCE = re.compile(r"CC\s+BY\S*\s*(NC\s+)?\d\.0")


@cache
def marked():
    template = runpy.run_path(str(ROOT / "tools/update_catalogues.py"))["messages"]()
    return {message.id for message in template if message.id}


@cache
def catalogue(code):
    with (ROOT / f"almanac/locale/{code}.po").open("rb") as file:
        return {m.id: m.string for m in pofile.read_po(file) if m.id and not m.fuzzy}


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_marked_string_is_translated_with_its_placeholders(code):
    def markup(text):
        return Counter(re.findall(r"\{\w+\}|%\(\w+\)s|</?\w+", text)), text.count("*") % 2

    translations = catalogue(code)
    assert [text for text in marked() if not translations.get(text)] == []
    assert translations.keys() == marked()
    assert [text for text, ours in translations.items() if markup(text) != markup(ours)] == []
    assert set("".join(translations.values())) <= metrics.glyphs("regular").keys()


@pytest.mark.parametrize(
    "settings", [{"chapters": CHAPTERS}, {"theory": "bessel"}], ids=["modern", "classical"]
)
def test_every_word_that_an_edition_declares_is_marked(settings):
    edition = computed(1580, **settings)
    texts = {text for each in edition.chapters for text in (each.title, each.introduction)}
    for table in edition.tables.values():
        texts.add(table.title)
        for column in table.columns:
            texts |= {column.heading, column.definition, column.group, *column.labels.values()}
        for view in table.views:
            texts |= {view.title, view.subtitle, view.caption, *view.notes}
            texts |= set(view.headings.values())
    assert [t for t in texts - marked() if re.search("[A-Za-z]{3}", NOT_WORDS.sub("", t))] == []


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("pt", ("Equação do tempo", "fev.", "de agosto de 2027")),
        ("it", ("Equazione del tempo", "giu", "agosto 2027")),
    ],
)
def test_pages_take_the_language_and_data_does_not(folder, edition, tmp_path, code, words):
    copy = shutil.copytree(folder, tmp_path / "copy")
    formats = "html,pdf" if code == "pt" else "html"
    command("render", copy, "--language", code, "--format", formats, "--jobs", 1, check=True)
    before, after = contents(folder / "data"), contents(copy / "data")
    assert [name for name in before if before[name] != after[name]] == ["datapackage.json"]
    texts = [
        " ".join(Page(path).text for path in sorted(copy.glob("*.html")) if path.stem != "data")
    ]
    if code == "pt":
        texts.append(" ".join(pdf_pages(copy / "almanac-2027.pdf")))
    for text in texts:
        assert all(word in text for word in words)
        assert f"{edition['sun']['distance_au'][9]:.7f}".replace(".", ",") in text
        # Figures' labels are in this text too, and so are the hyphenated names of files.
        assert re.findall(r"\b(?:the|of|and|with|Sun|Moon|rises|Oct)\b(?!-)", text) == []
        assert set(re.findall(r"\d+\.\d+", LICENCE.sub("", text))) <= {
            edition.provenance["almanac"][:3]
        }
