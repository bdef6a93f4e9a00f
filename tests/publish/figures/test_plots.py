"""The plots of reports, read back from their SVG."""

from functools import partial

import numpy as np
import pytest
from drawings import day_of, read_back
from pytest import approx

from almanac.edition.report import Graph, Plot, Series
from almanac.publish.figures.plots import draw_plot, plot_heights_pt
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter


def plotted(*graphs):
    plot = Plot("Title", "Caption", graphs, row_pt=200)
    draw = partial(draw_plot, plot=plot, words=Formatter())
    return PrintedFigure("plot", "Title", "Caption", draw, partial(plot_heights_pt, plot))


@pytest.mark.parametrize(("count", "columns"), [(3, 2), (8, 2), (9, 3)])
def test_a_narrow_plot_restacks_its_graphs(count, columns):
    dates = np.arange("2027-01-01", "2028-01-01", 7, "datetime64[D]")
    graph = Graph([Series(dates, np.linspace(-0.25, 0.25, len(dates)))], title="Right ascension")
    plot = Plot("Title", "Caption", [graph] * count, 3, 105)
    printed = PrintedFigure(
        "plot", "", "", partial(draw_plot, plot=plot, words=Formatter()), Heights(1, 1)
    )
    figure = read_back(printed, 280, min(plot_heights_pt(plot, 280)[0], 250))
    assert len({frame.left for frame in figure.frames}) == columns
    assert not figure.lettering_faults()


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


@pytest.mark.parametrize("text", ["$a$ and $\\b$", '<b style="fill: #9a2a18">&', "北京"])
def test_a_users_words_stay_text(text):
    named = Series(np.arange(3.0), np.arange(3.0), label=text, names=[text])
    figure = read_back(plotted(Graph([named], text, text, text)), 400, 200)
    assert [label.colour for label in figure.labels if label.text == text] == ["ink"] * 5


def test_a_title_that_has_no_room_is_cut_short():
    text = "A very long name " * 50
    graph = Graph([Series(np.arange(3.0), np.arange(3.0), label=text)], text, text, text)
    figure = read_back(plotted(graph, graph), 400, 200)
    assert sum(label.text.endswith("…") for label in figure.labels) == 8
    assert not figure.lettering_faults()


def test_a_heap_of_dots_is_thinned_but_keeps_its_strays():
    x, y = np.random.default_rng(1).normal(size=(2, 200_000))
    y[7] = 30
    figure = read_back(plotted(Graph([Series(x, y)])), 486, 200)
    (frame,) = figure.frames
    assert len(figure.dots()) < 4000
    assert frame.numbers(frame.beside).value(figure.dots().imag.max()) == approx(30, abs=0.05)


@pytest.mark.parametrize(
    ("first", "last", "label"),
    [
        ("2027-03-01", "2027-03-04", "1 Mar"),
        ("1850-01-01", "1851-06-01", "Jan 1850"),
        ("1600-01-01", "2000-01-01", "1600"),
    ],
)
def test_days_months_and_years_are_named_where_they_begin(first, last, label):
    dates = np.array([first, last], "datetime64[s]")
    figure = read_back(plotted(Graph([Series(dates, np.ones(2))])), 486, 200)
    assert figure.label(label).middle.real == approx(figure.dots().real.min(), abs=0.05)
