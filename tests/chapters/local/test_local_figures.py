"""The chart of the year's nights, read back from the site."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from drawings import day_of, encloses, read_back, rows, site_figures
from support import computed

from almanac.chapters.local.figures import hourglass
from almanac.contents.arranging import formatter_of
from almanac.publish.figures.drawing import drawn, svg_text
from almanac.publish.figures.style import FigureStyle

KINDS = {"rises": "rise", "sets": "set", "transits": "transit"}


@pytest.fixture
def chart(folder):
    """The figure, and a function that finds the point for a night and an hour from midnight."""
    figure = site_figures(folder / "local.html")["hourglass"]
    (frame,) = figure.frames
    hours, days = frame.numbers(frame.below, period=24), frame.days(frame.beside, 2027)
    assert hours.per_point > 0 and days.per_point < 0
    # The scale starts in the evening, and so reads 24 at midnight.
    return figure, lambda night, hour: hours.place(24 + hour) + 1j * days.place(night + 0.5)


def track_named(figure, label):
    """The line at the end of a label's leader, or else the nearest one of its colour."""
    leaders = [mark for mark in figure.marks if (mark.width, mark.stroke) == (0.4, label.colour)]
    tips = [mark.points[0] for mark in leaders if label.gap(mark.points[-1]) < 2.5]
    if not tips:
        return figure.curve_named(label)
    return min(figure.curves, key=lambda curve: abs(curve.dense - tips[0]).min())


def test_the_shades_begin_and_end_with_each_twilight(folder, chart):
    figure, place = chart
    shades = [mark for mark in figure.marks if "night" in mark.fill]
    for row in rows(folder, "nights")[5::20]:
        night = day_of(row["date"])
        for depth, stage in enumerate(("sun", "civil", "nautical", "astronomical")):
            start_h, end_h = row[f"{stage}_start_h"], row[f"{stage}_end_h"]
            if end_h - start_h > 0.2:
                hours = start_h - 0.03, start_h + 0.03, end_h - 0.03, end_h + 0.03
                depths = [sum(encloses(s, place(night, hour)) for s in shades) for hour in hours]
                assert depths == [depth, depth + 1, depth + 1, depth]


def test_each_planets_line_follows_the_event_that_its_label_names(folder, chart):
    figure, place = chart
    labels = [label for label in figure.labels if label.text.split()[-1] in KINDS]
    # Mercury and Venus transit by day.
    assert len({label.text for label in labels}) == 13
    for label in labels:
        body, verb = label.text.split()
        events = rows(folder, "rise-set", body=body.lower(), kind=KINDS[verb])
        times = np.array([day_of(event["time"]) for event in events])
        midnights = np.rint(times)
        expected = place(midnights - 1, 24 * (times - midnights))
        points = track_named(figure, label).points
        assert abs(points[:, None] - expected).min(axis=1).max() < 0.6, label.text


@pytest.mark.parametrize("body", ["mercury", "venus", "mars", "jupiter", "saturn"])
def test_every_event_of_a_planet_that_falls_in_the_night_is_on_its_line(folder, chart, body):
    figure, place = chart
    nights = {day_of(row["date"]): row for row in rows(folder, "nights")}
    months = set()
    for verb, kind in KINDS.items():
        expected = []
        for event in rows(folder, "rise-set", body=body, kind=kind):
            time = day_of(event["time"])
            night, hour = round(time) - 1, 24 * (time - round(time))
            row = nights.get(night)
            if row and row["sun_start_h"] + 0.1 < hour < row["sun_end_h"] - 0.1:
                expected.append(place(night, hour))
                months.add(row["date"][:7])
        if expected:
            label = next(each for each in figure.labels if each.text == f"{body.title()} {verb}")
            points = track_named(figure, label).dense
            assert abs(np.array(expected)[:, None] - points).min(axis=1).max() < 0.6, label.text
    # Each of them is lost in the Sun's glare for some weeks at most.
    assert len(months) >= 11


def test_the_key_tells_the_planets_apart_without_colour_and_transits_are_heavier(edition):
    (printed,) = hourglass(edition, formatter_of(edition))
    with drawn(printed.at_width(340), FigureStyle.read()) as figure:
        svg = ElementTree.fromstring(svg_text(figure, "key"))
        samples = {line.get_label(): line for line in figure.legends[0].get_lines()}
        tracks = figure.axes[0].get_legend_handles_labels()[0]
    key = svg.find(".//{*}g[@id='legend_1']")
    styles = [re.sub("stroke: #\\w+", "", path.get("style")) for path in key.findall(".//{*}path")]
    assert len(set(styles)) == len(samples) == 5
    assert len(tracks) == 13
    for track in tracks:
        planet, verb = track.get_label().split()
        assert track.get_color() == samples[planet].get_color()
        assert (track.get_linewidth() > samples[planet].get_linewidth()) == (verb == "transits")


@pytest.mark.parametrize("latitude", [-42.9, 0, 69.6, 78.2])
def test_it_is_lettered_clearly_on_small_paper_at_any_latitude(latitude):
    edition = computed(
        2027, contents=("hourglass",), latitude=latitude, longitude=15, language="pt"
    )
    (printed,) = hourglass(edition, formatter_of(edition))
    assert read_back(*printed.at_width(330)).lettering_faults() == []
