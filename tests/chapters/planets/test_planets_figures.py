"""The planets' figures, read back from the site."""

from dataclasses import replace

import erfa
import numpy as np
import oracle
import pytest
from drawings import (
    LIT,
    RINGS,
    UNLIT,
    area_and_centroid,
    centre,
    day_of,
    position_angle_deg,
    radius,
    read_back,
    rows,
    short_date,
    site_figures,
    turn_deg,
)
from pytest import approx

from almanac.chapters.planets.figures import elongations
from almanac.contents.arranging import formatter_of

PLANETS = ["mercury", "venus", "mars", "jupiter", "saturn", "uranus", "neptune"]
JD_OF_DAY_0 = 1721424.5


@pytest.fixture
def figures(folder):
    return site_figures(folder / "planets.html")


@pytest.fixture
def loops(folder, figures):
    arcs = rows(folder, "retrograde-arcs")
    assert len(arcs) > 7
    return [(arc, figures[f"loop-{arc['body']}-{arc['number']:.0f}"]) for arc in arcs]


@pytest.mark.parametrize("body", PLANETS)
def test_each_elongation_curve_carries_its_planets_name(figures, body):
    figure = figures["elongations"]
    (frame,) = figure.frames
    # Both ends of the scale say 180°, with no side.
    degrees = frame.numbers([label for label in frame.beside if label[1] != "180°"])
    assert degrees.per_point > 0, "evening stars are above the middle line"
    points = figure.curve_named(figure.label(body.title())).points
    jd = frame.days(frame.below, 2027).value(points.real) + JD_OF_DAY_0
    east_deg = oracle.wrap(oracle.ecliptic_deg(body, jd)[0] - oracle.ecliptic_deg("sun", jd)[0])
    expected_deg = np.sign(east_deg) * oracle.elongation_deg(body, jd)
    assert degrees.value(points.imag) == approx(expected_deg, abs=0.2)


def test_a_body_without_a_pen_of_its_own_is_drawn_too(edition):
    planets = edition["planets"]
    bodies = np.where(planets["body"] == "neptune", "ceres", planets["body"])
    renamed = replace(planets, data={**planets.data, "body": bodies})
    (printed,) = elongations({"planets": renamed}, formatter_of(edition))
    figure = read_back(printed, 486, 350)
    across = figure.curve_named(figure.label("ceres")).points.real
    (frame,) = figure.frames
    assert (across.min(), across.max()) == approx((frame.left, frame.right), abs=0.1)


def place_on(frame, longitude_deg, latitude_deg):
    longitudes = frame.numbers(frame.below, period=360)
    middle_deg = longitudes.value((frame.left + frame.right) / 2)
    x = longitudes.place(middle_deg + oracle.wrap(longitude_deg - middle_deg))
    return x + 1j * frame.numbers(frame.beside).place(latitude_deg)


def test_a_stations_ring_lies_at_the_station_and_carries_its_date(loops):
    for arc, figure in loops:
        rings = figure.dots("red")
        assert len(rings) == 2
        for end in ("start", "end"):
            place_deg = oracle.ecliptic_deg(arc["body"], np.array([arc[f"{end}_jd_tt"]]))
            (station,) = place_on(figure.frames[1], *place_deg)
            label = figure.label(short_date(arc[f"{end}_time"]))
            assert label.gap(rings).min() < 15
            assert abs(rings[label.gap(rings).argmin()] - station) < 0.6


def test_loops_have_east_to_the_left_and_follow_the_planet(folder, loops):
    for arc, figure in loops:
        assert "east to the left" in figure.description
        path = rows(folder, "retrograde-paths", body=arc["body"], number=arc["number"])[::10]
        places_deg = oracle.ecliptic_deg(arc["body"], np.array([row["jd_tt"] for row in path]))
        for frame in figure.frames:
            assert frame.numbers(frame.below, period=360).per_point < 0
            assert frame.numbers(frame.beside).per_point > 0
            (curve,) = (each for each in figure.curves if frame.holds(each.points).all())
            misses = abs(place_on(frame, *places_deg)[:, None] - curve.dense).min(axis=1)
            assert misses.max() < 0.6


def test_a_loop_lies_among_the_right_stars(figures):
    figure = figures["loop-uranus-2"]
    # Aldebaran is at 69.79° and −5.47° on the ecliptic of 2000, and precession adds 0.38°.
    aldebaran = place_on(figure.frames[0], 70.17, -5.47)
    assert abs(figure.dots(least_width=5) - aldebaran).min() < 0.5
    assert figure.label("Aldebaran").gap(aldebaran) < 15


def test_a_loops_title_names_its_months_as_an_editor_would(figures):
    assert figures["loop-mercury-2"].description.startswith(
        "Mercury’s retrograde loop, June–July 2027."
    )
    title = "Uranus’s retrograde loop, September 2027 – February 2028."
    assert figures["loop-uranus-2"].description.startswith(title)


def pictures(folder, figure, body, fill):
    """Each date's row of data, and the outlines that stand under its date beside a body's name."""
    height = figure.label(body.title()).middle.imag
    outlines = [(centre(each), each) for each in figure.outlines(fill=fill)]
    for month in (1, 3, 5, 7, 9, 11):
        (row,) = rows(folder, "planets-physical", body=body, date=f"2027-{month:02}-15")
        place = complex(figure.label(short_date(row["date"])).middle.real, height)
        yield row, [each for middle, each in outlines if abs(middle - place) < 16]


@pytest.mark.parametrize("body", ["mercury", "venus", "mars"])
def test_a_planets_lit_side_faces_the_sun(folder, figures, body):
    figure = figures["discs"]
    assert "North is up and east is to the left" in figure.description
    discs, lit_parts = (pictures(folder, figure, body, fill) for fill in (UNLIT, LIT))
    for (row, (disc,)), (_, (lit,)) in zip(discs, lit_parts, strict=True):
        lit_area, lit_middle = area_and_centroid(lit)
        disc_area, disc_middle = area_and_centroid(disc)
        assert lit_area / disc_area == approx(row["illuminated_fraction"], abs=0.02)
        if row["illuminated_fraction"] < 0.95:
            jd = np.array([day_of(row["date"]) + JD_OF_DAY_0])
            planet, sun = (np.radians(oracle.equatorial_deg(each, jd)) for each in (body, "sun"))
            sunward_deg = np.degrees(erfa.pas(*planet, *sun))
            assert turn_deg(position_angle_deg(lit_middle - disc_middle), sunward_deg) < 4


def test_the_discs_are_to_one_scale_and_carry_their_diameters(folder, figures):
    figure = figures["discs"]
    scales = []
    for body in PLANETS:
        fill = LIT if body in ("jupiter", "saturn") else UNLIT
        for row, (disc,) in pictures(folder, figure, body, fill):
            scales.append(radius(disc) / row["diameter_arcsec"])
            below = [label for label in figure.labels if label.top < centre(disc).imag]
            nearest = min(below, key=lambda label: abs(label.middle - centre(disc)))
            assert nearest.text == f"{row['diameter_arcsec']:.1f}″"
    assert scales == approx([np.median(scales)] * 42, rel=0.02)


def test_saturns_rings_pass_in_front_on_the_side_of_the_hidden_pole(folder, figures):
    for row, halves in pictures(folder, figures["discs"], "saturn", RINGS):
        far, near = (area_and_centroid(halves[index])[1] for index in (0, 2))
        hidden_pole_deg = row["axis_deg"] + (180 if row["tilt_deg"] > 0 else 0)
        assert turn_deg(position_angle_deg(near - far), hidden_pole_deg) < 2
