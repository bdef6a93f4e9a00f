"""The Moon's libration, axis and colongitude, and their figure."""

import erfa
import numpy as np
import oracle
import pytest
from drawings import centre, radius, read_back
from pytest import approx
from support import computed

from almanac.chapters.moon.libration_figure import libration
from almanac.contents.arranging import formatter_of

MEAN_EQUATOR_TILT_RAD = np.radians(1.54242)


def on_the_moon(towards, jd):
    """Directions of the true equator on the Moon's axes, by Cassini's laws alone."""
    t = (jd - erfa.DJ00) / erfa.DJC
    nutation_longitude, nutation_obliquity = erfa.nut06a(jd, 0)
    turn = erfa.rx(erfa.obl06(jd, 0) + nutation_obliquity, np.eye(3))
    turn = erfa.rz(erfa.faom03(t) + nutation_longitude, turn)
    turn = erfa.rz(erfa.faf03(t) + np.pi, erfa.rx(-MEAN_EQUATOR_TILT_RAD, turn))
    return erfa.rxp(turn, towards)


def earth_and_sun(jd):
    moon, sun = (
        oracle.apparent(body, jd) * oracle.distance_au(body, jd)[:, None]
        for body in ("moon", "sun")
    )
    return on_the_moon(erfa.pn(-moon)[1], jd), on_the_moon(erfa.pn(sun - moon)[1], jd)


def test_meeus_examples_48_and_53():
    row = computed(1992, chapters="moon")["moon-physical"].where(date="1992-04-12")
    published = {
        "libration_longitude_deg": -1.23,
        # He counts from the principal axis, 79″ from the mean Earth (NAIF's moon_080317.tf).
        "libration_latitude_deg": 4.20 - 79 / 3600,
        "axis_angle_deg": 15.08,
        "colongitude_deg": 22.11,
        "sun_latitude_deg": 1.46,
    }
    assert {name: row[name][0] for name in published} == approx(published, abs=0.01)
    assert row["bright_limb_deg"] == approx(285.0, abs=0.1)


@pytest.mark.parametrize("year", [1600, 2027, 2600])
def test_the_face_departs_from_cassinis_laws_by_the_physical_libration_alone(year):
    table = computed(year, chapters="moon")["moon-physical"]
    earth, sun = (np.degrees(erfa.c2s(each)) for each in earth_and_sun(table["jd_tt"]))
    found = [
        table["libration_longitude_deg"],
        table["libration_latitude_deg"],
        90 - table["colongitude_deg"],
        table["sun_latitude_deg"],
    ]
    assert abs(oracle.wrap(np.subtract(found, [*earth, *sun]))).max() < 0.07


@pytest.mark.parametrize(("latitude", "turn"), [(51.4769, 1), (-40, -1)])
def test_each_days_dot_lies_towards_its_limb_and_is_solid_in_sunlight(latitude, turn):
    site = {"latitude": latitude, "longitude": 0} if latitude < 0 else {}
    edition = computed(2027, chapters="moon", **site)
    (printed,) = libration(edition, formatter_of(edition))
    figure = read_back(*printed.at_width(486))
    assert figure.lettering_faults() == []

    below_title = figure.label("March").middle - 60j
    rim = max(
        sorted(figure.outlines(), key=lambda each: abs(centre(each) - below_title))[:2], key=radius
    )
    middle, pt_per_deg = centre(rim), radius(rim) / 10

    def nearest_label(point):
        return min(figure.labels, key=lambda label: label.gap(point)).text

    # As in the sky: from the north, Mare Crisium is on the right of the disc.
    assert [nearest_label(middle + turn * side * radius(rim)) for side in (1j, 1)] == ["N", "E"]

    earth, sun = earth_and_sun(oracle.jd_of("2027-03-01") + np.arange(31))
    longitude_deg, latitude_deg = np.degrees(erfa.c2s(earth))
    points = middle + turn * pt_per_deg * (longitude_deg + 1j * latitude_deg)
    sun_sine = erfa.pdp(erfa.pn(earth * earth[:, :1] - [1, 0, 0])[1], sun)
    assert sun_sine.min() < -0.1 and sun_sine.max() > 0.1
    for point, sine in zip(points, sun_sine, strict=True):
        colours = ["ink"] * bool(sine > -0.03) + ["blue"] * bool(sine < 0.03)
        assert min(abs(figure.dots(colour) - point).min() for colour in colours) < 0.5
    for day in (5, 15, 25):
        labels = [label for label in figure.labels if label.text == str(day)]
        assert min(label.gap(points[day - 1]) for label in labels) < 14
