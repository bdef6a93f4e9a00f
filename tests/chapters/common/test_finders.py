"""Finder charts, read back from their SVG and held against ERFA and the Hipparcos catalogue."""

import re
from functools import cache

import erfa
import numpy as np
import oracle
import pytest
from drawings import MONTHS, read_back

from almanac.contents.arranging import formatter_of
from almanac.contents.catalogue import find_figure
from almanac.contents.computing import compute_tables
from almanac.settings import read_settings
from almanac.sky.faint_stars import faint_stars

A5_PT = 330


@cache
def charts(name, year, latitude=40.2, language="en"):
    entry = find_figure(name)[1]
    settings = read_settings(
        {"year": year, "latitude": latitude, "longitude": 0, "language": language}
    )
    edition = compute_tables(entry.needs, settings)
    made = entry.make(edition, formatter_of(edition))
    return {figure.id.removeprefix("finder-"): figure for figure in made}


def drawn(chart, tallest=True):
    return read_back(chart, A5_PT, chart.height_range_pt(A5_PT)[tallest])


def place_on(figure, ra_deg, dec_deg):
    """Where a reader would plot a place, going by the numbered lines of the grid alone."""
    (frame,) = figure.frames
    grid = [
        m._replace(pieces=[p]).dense for m in figure.marks if m.stroke == "faint" for p in m.pieces
    ]

    def line_through(point):
        return min(grid, key=lambda line: abs(line - point).min())

    meridians, parallels = {}, {}
    for x, text in frame.below:
        hours, minutes = map(int, re.findall(r"\d+", text))
        meridians[15 * hours + minutes / 4] = line_through(complex(x, frame.bottom))
    for y, text in frame.beside:
        parallels[float(text.replace("−", "-")[:-1])] = line_through(complex(frame.left, y))
    # Near a place, the chart is a smooth function of its coordinates.
    terms, points = [], []
    for ra, meridian in meridians.items():
        for dec, parallel in parallels.items():
            gaps = abs(meridian[:, None] - parallel)
            if gaps.min() < 0.5:
                east, north = oracle.wrap(ra - ra_deg), dec - dec_deg
                terms.append([1, east, north, east * north, east**2])
                points.append(meridian[gaps.min(axis=1).argmin()])
    return np.linalg.lstsq(np.array(terms), np.array(points), rcond=None)[0][0]


def astrometric_deg(body, day):
    jd = oracle.jd_of([day])
    delay_d = oracle.distance_au(body, jd) / erfa.DC
    seen = oracle.barycentric(body, jd, delay_d)[0] - oracle.barycentric("earth", jd)[0]
    return np.degrees(erfa.c2s(seen[0]))


@pytest.mark.parametrize(
    ("name", "body", "label", "hip"),
    [
        ("minor-planet-finders", "juno", "Procyon", 37279),
        ("minor-planet-finders", "pluto", "ψ Cap", 102485),
        ("planet-finders", "neptune", "44 Psc", 2006),
    ],
)
def test_a_named_star_stands_at_its_coordinates(name, body, label, hip):
    figure = drawn(charts(name, 2027)[body])
    expected = place_on(figure, *np.degrees(np.ravel(oracle.star_at_2000([hip])[:2])))
    dots = figure.dots(least_width=1.7)
    star = dots[abs(dots - expected).argmin()]
    assert abs(star - expected) < 1
    assert figure.label(label).gap(star) < 8


@pytest.mark.parametrize(("body", "year"), [("uranus", 2027), ("neptune", 2026), ("pluto", 2027)])
def test_each_date_is_tied_to_the_place_of_its_day(body, year):
    """Neptune's track crosses 0h in 2026."""
    name = "minor-planet-finders" if body == "pluto" else "planet-finders"
    figure = drawn(charts(name, year)[body])
    (leaders,) = (m.pieces for m in figure.marks if (m.stroke, m.width) == ("red", 0.35))
    dates = [label for label in figure.labels if label.colour == "red"]
    assert len(dates) >= 9
    for label in dates:
        _, month, *other_year = label.text.split()
        day = f"{other_year[0] if other_year else year}-{MONTHS.index(month) + 1:02}-01"
        expected = place_on(figure, *astrometric_deg(body, day))
        assert any(abs(tick - expected) < 0.8 and label.gap(end) < 2 for tick, end in leaders), day


def test_east_is_to_the_left_across_0h_and_the_caption_says_so():
    chart = charts("planet-finders", 2026)["neptune"]
    hours = [text.split()[0] for _, text in sorted(drawn(chart).frames[0].below)]
    assert (hours[0], hours[-1]) == ("0ʰ", "23ʰ")
    assert "east to the left" in chart.caption


def test_the_ring_marks_the_opposition():
    chart = charts("planet-finders", 2026)["neptune"]
    days = np.arange(np.datetime64("2026-09-01"), np.datetime64("2026-11-01"))
    jd = oracle.jd_of(days)
    lead_deg = (oracle.ecliptic_deg("neptune", jd)[0] - oracle.ecliptic_deg("sun", jd)[0]) % 360
    day = days[lead_deg > 180][-1]
    assert chart.summary.startswith(f"Opposition on {day.item().day} September 2026")
    figure = drawn(chart)
    ring = figure.outlines(stroke="red")[0]
    assert abs(ring[1:].mean() - place_on(figure, *astrometric_deg("neptune", day))) < 1.5


def test_the_words_fit_the_body_and_the_site():
    north = charts("minor-planet-finders", 2027, latitude=78)
    assert north["vesta"].summary.startswith("No opposition this year.")
    assert "Opposition" not in [label.text for label in drawn(north["vesta"]).labels]
    assert north["pluto"].summary.endswith("It does not then rise here.")
    assert "shows only the field" in north["pluto"].caption
    assert "fainter" not in north["ceres"].caption
    # At Neptune's opposition in September the Sun sinks 11° at this latitude.
    assert "does not get dark" in charts("planet-finders", 2026, latitude=-80)["neptune"].summary


@pytest.mark.parametrize(("year", "language"), [(2027, "en"), (2029, "pt")])
def test_nothing_collides(year, language):
    for name in ("minor-planet-finders", "planet-finders"):
        for body, chart in charts(name, year, language=language).items():
            figure = drawn(chart, tallest=year == 2027)
            track = [m for m in figure.marks if (m.stroke, m.width) == ("red", 1)]
            assert figure.lettering_faults() == [], body
            assert min(len(figure.frames[0].below), len(figure.frames[0].beside)) >= 2, body
            assert figure.struck_labels(track) == [], body
            assert all(figure.frames[0].holds(mark.points).all() for mark in track), body


def test_the_faint_stars_are_those_of_hipparcos():
    stars = faint_stars()
    assert len(stars) > 80_000
    chosen = np.random.default_rng(13).choice(len(stars), 40)
    # Arcturus moves 2″ a year.
    some = stars[np.append(chosen, np.flatnonzero(stars.hip == 69673))]
    expected = np.degrees(oracle.star_at_2000(some.hip)[:2])
    ours = np.degrees(erfa.c2s(some.position(2451545.0).T))
    assert oracle.apart_arcsec(ours, expected).max() < 3
    assert some.designation[-1] == "α Boo"
