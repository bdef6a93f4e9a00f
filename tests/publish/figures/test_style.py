"""A user's figures.mplstyle, and the `Figure` that Python is given."""

import io
import os
import re
import subprocess
import sys
from functools import partial

import matplotlib
import numpy as np
import pikepdf
import pypdfium2
import pytest
from drawings import site_figures
from matplotlib.figure import Figure
from PIL import Image
from support import command, contents, pdf_pages, refusal

import almanac
from almanac.errors import AlmanacWarning
from almanac.publish.figures.drawing import Request, draw_batch
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import FigureStyle

STYLE = "axes.prop_cycle: cycler(color=['00ff00', 'blue'])\nlines.linewidth: 2\nfont.size: 10\n"
GREEN, RED = (0, 255, 0), (0x9A, 0x2A, 0x18)


def house(tmp_path, style, encoding="utf-8"):
    (tmp_path / "house").mkdir(exist_ok=True)
    (tmp_path / "house/figures.mplstyle").write_text(style, encoding)
    return tmp_path / "house"


def count(picture, colour):
    return (np.asarray(picture.convert("RGB")) == colour).all(axis=-1).sum()


def as_picture(figure):
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=150)
    return Image.open(file)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_style_governs_the_book_the_site_and_a_file(tmp_path, encoding):
    own = house(tmp_path, STYLE, encoding)
    almanac.build(2027, tmp_path, contents="analemma", templates=own)
    folder = tmp_path / "2027"
    figure = site_figures(folder / "sun.html")["analemma"]
    assert [(curve.stroke, curve.width) for curve in figure.curves if curve.width > 1] == [
        ("#00ff00", 2.6)
    ]
    assert {label.size for label in figure.labels} == {10}
    page = list(pypdfium2.PdfDocument(folder / "almanac-2027.pdf"))[-1].render(scale=2).to_pil()
    below_title = page.crop((0, page.height // 5, page.width, page.height))
    options = ["--edition", folder, "--templates", own, "-o", tmp_path / "a.png"]
    command("figure", "analemma", *options, check=True)
    for picture in (below_title, Image.open(tmp_path / "a.png")):
        assert count(picture, GREEN) > 1000
        assert count(picture, RED) == 0


def test_a_style_that_sets_no_colour_still_follows_the_dark_scheme(tmp_path):
    own = house(tmp_path, "font.size: 9")
    almanac.build(2027, tmp_path, contents="analemma", templates=own, formats="html")
    assert [c.stroke for c in site_figures(tmp_path / "2027/sun.html")["analemma"].curves] == [
        "red"
    ]


@pytest.mark.parametrize("line", ["font.sise: 9", "text.color: #ff0000", "font.size 9"])
def test_a_line_that_cannot_be_used_is_refused_by_its_number(tmp_path, line):
    own = house(tmp_path, f"# Ours\n{line}\n")
    said = refusal("figure", "analemma", 2027, "--templates", own, "-o", tmp_path / "a.svg")
    assert f"{own / 'figures.mplstyle'}, line 2" in said
    assert said.count("\n") == 1


def test_a_font_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(almanac.AlmanacError, match="Nonesuch"):
        almanac.figure("analemma", 2027, templates=house(tmp_path, "font.family: Nonesuch"))


def test_python_gets_a_figure_in_data_coordinates_that_keeps_its_look(edition, folder):
    with matplotlib.rc_context({"font.size": 30, "lines.linewidth": 9, "text.color": "lime"}):
        before = dict(matplotlib.rcParams.copy())
        figure = almanac.figure("analemma", edition=folder)
        assert dict(matplotlib.rcParams.copy()) == before
        picture = as_picture(figure)
    assert isinstance(figure, Figure)
    (ax,) = figure.axes
    curve = max(ax.lines, key=lambda line: len(line.get_xdata()))
    assert np.array_equal(curve.get_ydata(), edition["sun"]["dec_deg"])
    assert curve.get_linewidth() == 1.3
    assert {label.get_size() for label in ax.get_xticklabels()} == {8.5}
    assert count(picture, RED) > 1000
    assert count(picture, GREEN) == 0


def _write(figure, text):
    figure.text(0.1, 0.5, text)


def drawn_text(text, tmp_path):
    """The text of a figure that holds only `text`, in the book and on the site."""
    printed = PrintedFigure("id", "", "", partial(_write, text=text), Heights(0.2, 0.2))
    style = FigureStyle.read(house(tmp_path, "text.parse_math: True"))
    pdf, svgs = draw_batch([Request(printed.at_width(400), True, True)], style)
    in_book = pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range()
    return in_book, re.search("<text[^>]*>(.*)</text>", svgs["id"])[1]


@pytest.mark.parametrize("text", [r"$5 or $\frac6", "first flight: #9a2a18 0.12345", "Москва ∰"])
def test_text_stays_text_even_if_another_font_must_supply_a_letter(tmp_path, text):
    assert drawn_text(text, tmp_path) == (text, text)


def test_a_letter_that_no_font_has_is_named(tmp_path):
    with pytest.warns(AlmanacWarning, match=r"U\+10FFF0"):
        drawn_text("a\U0010fff0", tmp_path)


def test_in_the_book_a_figure_is_vector_with_text_in_the_books_typeface(folder):
    path = folder / "almanac-2027.pdf"
    number = next(
        n for n, text in enumerate(pdf_pages(path)) if "Equation of time, minutes" in text
    )
    with pikepdf.open(path) as pdf:
        forms = [
            form for name, form in pdf.pages[number].Resources.XObject.items() if "fig" in name
        ]
        fonts = [font for form in forms for _, font in form.Resources.Font.items()]
        assert fonts
        assert all("AlmanacText" in str(font.BaseFont) for font in fonts)
        assert all(font.Subtype == "/Type0" for font in fonts)
        parts = [part for form in forms for _, part in form.Resources.XObject.items()]
        assert all(part.Subtype == "/Form" for part in parts)


def test_the_same_settings_give_the_same_bytes_whatever_the_machines_own_style(tmp_path):
    (tmp_path / "matplotlibrc").write_text("lines.antialiased: False\naxes.spines.top: False\n")
    for seed, folder in (("1", tmp_path), ("2", None)):
        options = ["--contents", "analemma,equation-of-time-curve", "--jobs", seed]
        environment = os.environ | {"PYTHONHASHSEED": seed}
        command("build", 2027, *options, "-o", tmp_path / seed, env=environment, cwd=folder)
    assert contents(tmp_path / "1/2027") == contents(tmp_path / "2/2027") != {}


def test_no_table_needs_matplotlib():
    script = (
        "import sys, almanac, almanac.cli.commands, almanac.excerpts.printing\n"
        "almanac.table('month-events', 2027, place='Coimbra')\n"
        "sys.exit('matplotlib' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
