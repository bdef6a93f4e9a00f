"""A user's templates, and the methods of a table that they and scripts call.

The March equinox is at 20:25 UT on the 20th in 2027, and at 02:17 UT on the 20th in 2028.
"""

import csv
import io
import json
import pickle
import sys
from datetime import UTC, date, datetime
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from support import Page, command, refusal

import almanac
from almanac.excerpts.escaping import ESCAPES
from almanac.excerpts.templating import render_template

AWKWARD = '1. <b>R&D</b> *x* _y_ {x} "q", 5% [a](b) \\ `c` | # $z$'
EQUINOX = '{{ table("seasons", where={"event": "march-equinox"}).printed_rows()[0].time }}'


@pytest.fixture
def rendered(tmp_path):
    def render(name, source, **names):
        (tmp_path / name).write_text(source, "utf-8")
        return render_template(tmp_path / name, 2027, {}, **names)

    return render


def markdown_words(text):
    (opening, inline, _) = MarkdownIt().parse(text)
    assert opening.type == "paragraph_open"
    return "".join(each.content for each in inline.children if each.type == "text")


@pytest.mark.parametrize(
    ("name", "source", "read"),
    [
        ("a.xml.j2", "<p>{{ x }}</p>", lambda text: ElementTree.fromstring(text).text),
        ("a.html.j2", '<p a="{{ x }}"/>', lambda text: ElementTree.fromstring(text).get("a")),
        ("a.md.j2", "{{ x }}", markdown_words),
        ("a.md.j2", "{% macro m(v) %}{{ v }}{% endmacro %}{{ m(x) }}", markdown_words),
        ("a.json.j2", '"{{ x }}"', json.loads),
        ("a.json.j2", "{{ x|tojson }}", json.loads),
        ("a.csv.j2", "{{ x }},b", lambda text: next(csv.reader([text]))[0]),
        ("a.j2", "{{ x }}", str),
    ],
)
def test_text_stays_text(rendered, name, source, read):
    assert read(rendered(name, source, x=AWKWARD)) == AWKWARD


def test_latex_is_escaped_but_not_the_template_itself(rendered):
    text = rendered("a.tex.j2", r'\emph{ {{- "R&D_5%" -}} } & {{ "\\x"|safe }} {{ "−3ʰ" }}')
    assert text == r"\emph{R\&D\_5\%} & \x \ensuremath{-}3\textsuperscript{h}"


def test_the_output_names_the_kind_if_the_template_does_not(rendered, tmp_path):
    assert rendered("a.j2", "{{ '<' }}", output=tmp_path / "a.html") == "&lt;"


def test_markdown_leaves_numbers_alone():
    assert [ESCAPES["markdown"](each) for each in (-1.5, "20.5", None)] == ["-1.5", "20.5", ""]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("{{ yaer }}", "'yaer' is undefined"),
        ("{{ table('seasons').rows()[0].tiem }}", "Did you mean time"),
        ("{{ table('seasns') }}", "Did you mean seasons"),
        ("{{ table('seasons').to_html }}", "brackets"),
        ("{% for %}", "Expected an expression"),
        ("{% include '../a.txt' %}", "no template"),
        ("{{ table.__globals__ }}", "unsafe"),
        ("{{ table('seasons')['time'].tofile }}", "unsafe"),
    ],
)
def test_a_mistake_is_given_with_its_line(rendered, line, words):
    with pytest.raises(almanac.AlmanacError, match=f"a.txt.j2, line 2: .*{words}"):
        rendered("a.txt.j2", f"first\n{line}\n")


def test_the_command_takes_settings_and_shared_templates(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/part.j2").write_text(EQUINOX)
    source = "{{ place }} {% include 'part.j2' %} {{ table('seasons').to_html() }}"
    (tmp_path / "a.html.j2").write_text(source, "utf-16")
    words = ["template", "a.html.j2", "2027", "--place", "Tokyo", "--templates", "own", "-q", "-o"]
    assert command(*words, "a.html", cwd=tmp_path, check=True).stderr == ""
    page = Page(tmp_path / "a.html")
    assert page.text.startswith("Tokyo Mar 21 05")
    assert "table" in [tag for tag, _ in page.tags]
    assert "will not write over" in refusal(*words, "a.html.j2", cwd=tmp_path)


def test_a_table_takes_the_users_layout(tmp_path):
    (tmp_path / "excerpt.html.j2").write_text("<p>{{ year }}: {{ excerpt|length }}</p>")
    words = [
        "table",
        "sun",
        "2027",
        "--from",
        "03-01",
        "--to",
        "03-05",
        "--format",
        "html",
        "--templates",
    ]
    assert command(*words, tmp_path, check=True).stdout == "<p>2027: 5</p>"


def test_an_article_is_rendered_for_each_year_and_stored_so(tmp_path):
    (tmp_path / "spring.md.j2").write_text("# Spring {{ year }}\n\n" + EQUINOX)
    words = "build 2027-2028 --contents spring.md.j2 --format data --jobs 1 --place Kashgar"
    assert "warning" not in command(*words.split(), cwd=tmp_path, check=True).stderr
    (tmp_path / "spring.md.j2").unlink()
    stored = (tmp_path / "output/2027/texts/spring.md").read_text()
    assert "Spring 2027\n\nMar 21 0" in stored
    command("render", "output/2028", "--format", "html", "--jobs", 1, cwd=tmp_path, check=True)
    text = Page(tmp_path / "output/2028/spring-2028.html").text
    assert "Mar 20" in text
    assert "{{" not in text


def test_json_has_the_values_of_the_csv():
    words = ["table", "local-days", "2027", "--place", "Tromsø", "--to", "01-05", "-q", "--format"]
    rows = json.loads(command(*words, "json", check=True).stdout)
    lines = list(csv.DictReader(io.StringIO(command(*words, "csv", check=True).stdout)))
    assert len(rows) == len(lines) >= 5
    for row, line in zip(rows, lines, strict=True):
        assert row == {k: type(row[k])(cell) if cell else None for k, cell in line.items()}


def test_rows_are_plain_values():
    (row,) = almanac.table("seasons", 2027).where(event="march-equinox").rows()
    assert abs(row["time"] - datetime(2027, 3, 20, 20, 25, tzinfo=UTC)).total_seconds() <= 30
    assert almanac.table("sun", 2027).rows()[0]["date"] == date(2027, 1, 1)


def test_tables_print_alike_from_table_load_and_build(tmp_path):
    settings = {"language": "pt", "place": "Tokyo"}
    built = almanac.build(2027, tmp_path, formats="data", contents=["seasons"], **settings)
    loaded = pickle.loads(pickle.dumps(almanac.load(tmp_path / "2027")))
    tables = [built["seasons"], loaded["seasons"], almanac.table("seasons", 2027, **settings)]
    chosen = [table.where(event="march-equinox") for table in tables]
    for table in chosen:
        (row,) = table.printed_rows()
        assert row["event"] == "Equinócio de março"
        assert row["time"].startswith("21 mar. 05")
        assert "Equinócio de março" in table.to_markdown()
        assert table.to_html() == table._repr_html_() == chosen[0].to_html()
        assert repr(table).startswith("<Table 'seasons', 1 row: event")


def test_every_stored_table_prints_all_its_rows(edition):
    for table in edition.tables.values():
        assert len(repr(table)) < 200
        shown = table._repr_html_()
        assert (shown is None) == (len(table) == 0)
        if len(table) < 400:
            assert [list(row) for row in table.printed_rows()] == [list(table.data)] * len(table)


def test_a_data_frame(monkeypatch):
    table = almanac.table("sun", 2027, columns="date,distance_au")
    frame = table.to_pandas()
    assert str(frame["date"][frame["distance_au"].idxmin()].date()) == "2027-01-03"
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(almanac.AlmanacError, match="pip install pandas"):
        table.to_pandas()
