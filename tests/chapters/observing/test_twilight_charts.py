"""The charts of Mercury and Venus in the twilight, read back and held against ERFA."""

from datetime import datetime
from functools import cache

import oracle
import pytest
from drawings import Axis, read_back
from support import computed

from almanac.chapters.observing.twilight_figures import charts
from almanac.publish.formatter import Formatter
from almanac.publish.language import Language

POINTS = {name: 45 * n for n, name in enumerate(["N", "NE", "E", "SE", "S", "SW", "W", "NW"])}
SITES = {"north": (40.2, -8.4), "south": (-42.9, 0), "arctic": (78.2, 15.6)}


@cache
def at(site):
    latitude, longitude = SITES[site]
    return computed(2027, contents=("twilight-charts",), latitude=latitude, longitude=longitude)


def figures(site, language="en"):
    formatter = Formatter(Language(language), 2027)
    return {figure.id: figure for figure in charts(at(site), formatter)}


def drawn(figure, width_pt):
    return read_back(*figure.at_width(width_pt))


@pytest.mark.parametrize("site", SITES)
def test_places_are_for_the_sun_six_degrees_down(site):
    rows = at(site)["twilight-planets"].where(body="mercury")
    jd = rows["jd_tt"][::30]
    assert abs(oracle.height_deg(at(site), "sun", jd, -6)).max() < 0.001
    altitude_deg = oracle.height_deg(at(site), "mercury", jd, 0)
    assert rows["altitude_deg"][::30] == pytest.approx(altitude_deg, abs=0.001)


@pytest.mark.parametrize("site", ["north", "south"])
@pytest.mark.parametrize("body", ["mercury", "venus"])
def test_each_date_stands_by_a_dot_at_the_planets_place(site, body):
    edition = at(site)
    figure = drawn(figures(site)[f"{body}-twilight"], 330)
    for frame, twilight in zip(figure.frames, ("dusk", "dawn"), strict=True):
        places, texts = zip(*frame.below, strict=True)
        azimuths = Axis(places, [POINTS.get(text) or int(text[:-1]) for text in texts])
        altitudes = frame.numbers(frame.beside)
        rows = edition["twilight-planets"].where(body=body, twilight=twilight)
        labels = [label for label in figure.labels if frame.holds(label.middle)]
        assert len(labels) >= 3
        for label in labels:
            day = datetime.strptime(f"{label.text} 2027", "%d %b %Y").date()
            jd = rows["jd_tt"][rows["time"].astype("M8[D]") == day]
            x = azimuths.place(oracle.azimuth_deg(edition, body, jd))
            point = x + 1j * altitudes.place(oracle.height_deg(edition, body, jd, 0))
            assert abs(figure.dots(label.colour) - point).min() < 0.3
            assert label.gap(point).min() < 16


def test_mercurys_dots_shrink_as_it_fades_towards_inferior_conjunction():
    figure = drawn(figures("north")["mercury-twilight"], 330)
    dots = [mark for mark in figure.marks if mark.is_dots]

    def width(text):
        label = figure.label(text)
        alike = (dot for dot in dots if dot.stroke == label.colour)
        return min(alike, key=lambda dot: label.gap(dot.points).min()).width

    # Its greatest eastern elongation is on 28 May.
    assert width("11 May") > width("26 May") > width("6 Jun")


@pytest.mark.parametrize("site", SITES)
def test_no_labels_collide(site):
    for figure in figures(site, "pt").values():
        assert drawn(figure, 310).lettering_faults() == []


def test_dates_without_twilight_are_named():
    assert "neither ends nor begins" not in figures("north")["venus-twilight"].caption
    dates = figures("arctic")["venus-twilight"].caption.partition("on these dates: ")[2]
    # The polar night at both ends of the year, and the bright nights from April to September.
    months = [word for word in dates.replace(";", "").split() if word[0].isalpha()]
    assert months == ["Jan", "Jan", "Apr", "Sep", "Nov", "Dec."]
