"""The drawing kit: figures at any size, the same in SVG and in PDF, and reports' plots."""

import io
from dataclasses import replace
from functools import partial

import numpy as np
import pikepdf
import pypdfium2
import pytest
from drawings import Figure, day_of, read_back
from pytest import approx
from support import computed

from almanac.chapters import NAMES
from almanac.chapters.definition import FigureEntry, definition_of
from almanac.contents.arranging import formatter_of
from almanac.edition.report import Graph, Plot, Series
from almanac.publish.book import fonts
from almanac.publish.book.canvas import Canvas, column_operands
from almanac.publish.drawing import paths
from almanac.publish.drawing.drawing import Box, Layer
from almanac.publish.drawing.pdf import paint
from almanac.publish.drawing.style import BLUE, RED, Pen
from almanac.publish.drawing.svg import figure_svg
from almanac.publish.figures.plots import draw_plot, plot_heights_pt
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter

PAGE_PT = 600


def figures_of(edition, chapters):
    entries = [entry for name in chapters for entry in definition_of(name).contents]
    drawn = [entry for entry in entries if isinstance(entry, FigureEntry) and not entry.is_pages]
    return [figure for entry in drawn for figure in entry.make(edition, formatter_of(edition))]


@pytest.fixture(scope="module")
def every_figure(edition, nautical_edition):
    chapters = [name for name in NAMES if definition_of(name).by_default]
    return figures_of(edition, chapters) + figures_of(nautical_edition, ["nautical"])


def page_of(canvas):
    pdf = pikepdf.new()
    page = pdf.add_blank_page(page_size=(PAGE_PT, PAGE_PT))
    styles = ("regular", "italic", "bold")
    page.Resources = pikepdf.Dictionary(
        Font={f"/{each}": fonts.embed(pdf, each) for each in styles}
    )
    page.Contents = pdf.make_stream(canvas.content(0, PAGE_PT))
    file = io.BytesIO()
    pdf.save(file)
    return pypdfium2.PdfDocument(file.getvalue())[0]


def plotted(*graphs):
    plot = Plot("Title", "Caption", graphs, row_pt=200)
    draw = partial(draw_plot, plot, Formatter())
    return PrintedFigure("plot", "Title", "Caption", draw, partial(plot_heights_pt, plot))


@pytest.mark.parametrize(
    ("width_pt", "end", "share"), [(290, 0, 0.92), (340, 1, 1), (486, 0, 0.92), (560, 1, 1)]
)
def test_no_label_is_too_small_leaves_its_figure_or_meets_another(
    every_figure, width_pt, end, share
):
    assert len(every_figure) > 20
    faults = {}
    for printed in every_figure:
        figure = read_back(printed, width_pt, share * printed.height_range_pt(width_pt)[end])
        assert min(label.size for label in figure.labels) >= (7 if width_pt < 400 else 8)
        if found := figure.lettering_faults():
            faults[printed.id] = found
    assert not faults


@pytest.fixture(scope="module")
def in_portuguese(edition, nautical_edition):
    """Every figure by its id, in the language whose labels are the longest."""
    chapters = [name for name in NAMES if definition_of(name).by_default]
    figures = []
    for stored, names in ((edition, chapters), (nautical_edition, ["nautical"])):
        figures += figures_of(
            replace(stored, settings={**stored.settings, "language": "pt"}), names
        )
    return {figure.id: figure for figure in figures}


def test_on_the_narrowest_page_each_figure_fits_and_is_lettered_clearly(in_portuguese):
    for name, printed in in_portuguese.items():
        least_pt, _ = printed.height_range_pt(280)
        assert least_pt < 380, name
        # The book squeezes a figure so that it can stand under a chapter's title.
        figure = read_back(printed, 280, min(least_pt, 250))
        assert min(label.size for label in figure.labels) >= 7
        assert not figure.lettering_faults(), name
        if name in ("analemma", "day-numbers-curves", "elongations", "nutation-and-aberration"):
            assert not figure.struck_labels(figure.curves), name


def test_a_narrow_graph_names_each_planet_beside_its_curve_or_ties_it_there(in_portuguese):
    figure = read_back(in_portuguese["elongations"], 330, 270)
    leaders = [mark for mark in figure.marks if mark.width == 0.4 and len(mark.points) == 2]
    # Without its colour, a curve is known by its dashes and its weight.
    for name, colour, width in (
        ("Saturno", "red", 1.1),
        ("Neptuno", "grey", 1),
        ("Marte", "red", 1.2),
    ):
        label = figure.label(name)
        tips = [mark.points[0] for mark in leaders if label.gap(mark.points[1]) < 2.5]
        distance = (lambda points, tip=tips[0]: abs(points - tip)) if tips else label.gap
        nearest = min(figure.curves, key=lambda curve: distance(curve.dense).min())
        assert (nearest.stroke, nearest.width) == (colour, width), name


def test_a_narrow_chart_of_the_equator_is_two_strips_with_stars_in_their_places(in_portuguese):
    figure = read_back(in_portuguese["chart-equator-180"], 330, 400)
    upper, lower = figure.frames
    # SHA and declination, from the Hipparcos places: Regulus is at 10h 08m, Diphda at 0h 44m.
    for frame, name, sha_deg, dec_deg in (
        (upper, "Regulus 26", 208, 12),
        (lower, "Diphda 4", 349, -18),
    ):
        across, up = frame.numbers(frame.below, period=360), frame.numbers(frame.beside)
        assert across.per_point == approx(up.per_point, rel=0.01)
        assert up.per_point < 0.45
        place = complex(across.place(sha_deg), up.place(dec_deg))
        assert abs(figure.dots() - place).min() < 2
        assert min(label.gap(place) for label in figure.labels if label.text == name) < 10


@pytest.mark.parametrize(("count", "columns"), [(3, 2), (8, 2), (9, 3)])
def test_a_narrow_plot_restacks_its_graphs(count, columns):
    dates = np.arange("2027-01-01", "2028-01-01", 7, "datetime64[D]")
    graph = Graph([Series(dates, np.linspace(-0.25, 0.25, len(dates)))], title="Right ascension")
    plot = Plot("Title", "Caption", [graph] * count, 3, 105)
    printed = PrintedFigure("plot", "", "", partial(draw_plot, plot, Formatter()), Heights(1, 1))
    figure = read_back(printed, 280, min(plot_heights_pt(plot, 280)[0], 250))
    assert len({frame.left for frame in figure.frames}) == columns
    assert not figure.lettering_faults()


@pytest.mark.parametrize("year", [2025, 2032])
def test_total_eclipses_of_the_moon_and_transits_are_lettered_clearly(year):
    edition = computed(year, chapters="eclipses", latitude=-33.9, longitude=151.2, language="pt")
    for printed in figures_of(edition, ["eclipses"]):
        for height_pt in printed.height_range_pt(340):
            assert not read_back(printed, 340, height_pt).lettering_faults(), printed.title


def test_the_book_has_each_label_and_dot_where_the_site_has_it(every_figure):
    (printed,) = (figure for figure in every_figure if figure.id == "analemma")
    canvas = Canvas()
    paint(printed, canvas, 50, 70, 400, 300)
    page, figure = page_of(canvas), read_back(printed, 400, 300)
    left, bottom = 50, PAGE_PT - 70 - 300
    text = page.get_textpage()
    for label in figure.labels:
        box = left + label.left, bottom + label.bottom, left + label.right, bottom + label.top
        assert text.get_text_bounded(*box).split() == label.text.split()
    pixels = page.render(scale=2).to_numpy()
    for dot in figure.dots(least_width=4):
        assert (
            pixels[round(2 * (PAGE_PT - bottom - dot.imag)), round(2 * (left + dot.real))].max()
            < 40
        )


def test_a_painted_figure_is_clipped_and_layered_and_leaves_the_tables_colours_in_force():
    def draw(drawing):
        wide = Pen(RED, 20, round_ends=True)
        drawing.add(paths.line([0, 200], [80, 80]), pen=wide, clip=Box(0, 0, 50, 100))
        drawing.add(paths.line([0, 100], [80, 80]), pen=Pen(BLUE, 20), layer=Layer.GRID)
        drawing.write(50, 20, "Red", colour=RED)

    canvas = Canvas(text_colour=(0, 1, 0), rule_colour=(1, 0, 1))
    paint(PrintedFigure("id", "", "", draw, Heights(1, 1)), canvas, 0, 0, 100, 100)
    canvas.rule(0, 200, 100, 200, 10)
    canvas.write("I", 200, 300, 200, "bold")
    pixels = page_of(canvas).render(rev_byteorder=True).to_numpy()[..., :3]
    assert bytes(pixels[20, 25]).hex() == RED[1:]
    assert bytes(pixels[20, 75]).hex() == BLUE[1:]
    assert pixels[200, 50].tolist() == [255, 0, 255]
    assert pixels[200, 103].tolist() == [255, 255, 255]
    assert pixels[240, 238].tolist() == [0, 255, 0]


def test_a_rows_cells_start_or_end_at_their_columns_edges_even_after_an_empty_one():
    cells = [
        *column_operands(["May"], 1000, starts_there=True),
        *column_operands([""], 5000, starts_there=False),
        *column_operands(["−12.5"], 4000, starts_there=False),
        *column_operands(["N"], 2000, starts_there=True),
    ]
    canvas = Canvas()
    canvas.write_row(cells, 50, 100, 10)
    text = page_of(canvas).get_textpage()
    letters = text.get_text_range()
    assert letters == "May −12.5 N"
    boxes = {letter: text.get_charbox(letters.index(letter), loose=True) for letter in "M5N"}
    assert (boxes["M"][0], boxes["5"][2], boxes["N"][0]) == approx((60, 150, 170), abs=0.01)


def test_a_users_words_stay_text_and_letters_that_the_font_lacks_are_handed_on():
    title = '<b style="fill:#9a2a18">&'
    printed = plotted(Graph([Series(np.arange(3.0), np.arange(3.0))], title, "北京", "東京"))
    figure = read_back(printed, 400, 200)
    assert figure.label(title).colour == "ink"
    canvas = Canvas()
    paint(printed, canvas, 30, 40, 400, 200)
    level, turned = canvas.strays
    assert (level.text, level.turned, turned.text, turned.turned) == ("北京", False, "東京", True)
    assert level.x_pt == approx(30 + figure.label("北京").left, abs=0.1)
    assert level.baseline_pt == approx(240 - figure.label("北京").bottom, abs=1)


def test_a_figure_that_stands_alone_needs_no_style_sheet(every_figure):
    svg = figure_svg(every_figure[0], 340)
    assert Figure(svg).width == 340
    assert "var(" not in svg


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_plots_points_lie_at_their_values_under_their_names(mirrored):
    x, y = np.array([-3.0, 1, 8]), np.array([2.0, -4, 1])
    series = Series(x, y, names=["first", "second", "third"])
    figure = read_back(plotted(Graph([series], square=True, mirrored=mirrored)), 340, 200)
    (frame,) = figure.frames
    across, up = frame.numbers(frame.below), frame.numbers(frame.beside)
    assert across.per_point == approx(-up.per_point if mirrored else up.per_point, rel=0.01)
    dots = figure.dots()
    named = np.array([dots[figure.label(name).gap(dots).argmin()] for name in series.names])
    assert across.value(named.real) == approx(x, abs=0.02)
    assert up.value(named.imag) == approx(y, abs=0.02)


def test_the_ends_of_a_line_are_both_named_though_one_is_in_a_corner():
    x, y = np.array([1.2, 4.4]), np.array([-1.6, 0])
    series = [Series(x, y, "line"), Series(x, y, names=["80 Cygni", "77 Draconis"])]
    figure = read_back(plotted(Graph(series, "Title", "x", from_zero=True)), 486, 125)
    assert {"80 Cygni", "77 Draconis"} <= {label.text for label in figure.labels}


def test_a_plots_months_are_named_where_they_begin():
    dates = np.array(["2027-02-01", "2027-06-01", "2027-11-01"], "datetime64[D]")
    figure = read_back(plotted(Graph([Series(dates, np.ones(3))], yearless=True)), 486, 200)
    places = [figure.label(name).middle.real for name in ("Feb", "Jun", "Nov")]
    assert sorted(figure.dots().real) == approx(places, abs=0.05)
    days = [day_of(str(date)) for date in dates]
    assert np.diff(places) / np.diff(days) == approx(np.ptp(places) / np.ptp(days), rel=0.001)


def test_a_long_line_is_thinned_but_keeps_its_spikes_and_gaps():
    x = np.arange(200_000.0)
    y = np.random.default_rng(1).normal(size=len(x))
    y[[50_001, 150_003]] = 30, -20
    y[100_000:110_000] = np.nan
    figure = read_back(plotted(Graph([Series(x, y, "line")])), 486, 200)
    (frame,), (curve,) = figure.frames, figure.curves
    values = frame.numbers(frame.beside).value(curve.points.imag)
    assert len(curve.points) < 8000
    assert len(curve.pieces) == 2
    assert [values.min(), values.max()] == approx([-20, 30], abs=0.05)


@pytest.mark.parametrize("y", [[0, 0], [5e17, 5e17], [1e-9, 2e-9], [np.nan, np.nan], [1, np.inf]])
def test_flat_tiny_and_missing_values_still_get_a_scale(y):
    figure = read_back(plotted(Graph([Series(np.arange(2.0), np.array(y, float))])), 486, 200)
    assert len({text for _, text in figure.frames[0].beside}) >= 2
    assert len(figure.dots()) == np.isfinite(y).sum()
