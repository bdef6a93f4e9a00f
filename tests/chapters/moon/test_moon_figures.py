"""The picture calendar of the Moon, read back and held against the independent ephemeris."""

from datetime import date, timedelta

import numpy as np
import oracle
import pytest
from drawings import LIT, MONTHS, UNLIT, area_and_centroid, centre, read_back, rows, site_figures
from pytest import approx
from support import computed

from almanac.chapters.moon.figures import calendar
from almanac.contents.arranging import formatter_of

DAYS = [date(2027, 1, 1) + timedelta(count) for count in range(365)]


@pytest.fixture
def northern(folder):
    return site_figures(folder / "moon.html")["moon-calendar"]


@pytest.fixture
def southern():
    edition = computed(2027, chapters="moon", latitude=-40, longitude=0)
    (figure,) = calendar(edition, formatter_of(edition))
    return read_back(*figure.at_width(486))


def dates_at(figure, points):
    """The date of each point, by the month's name above it and the number beside it."""
    months = np.array([figure.label(name).middle.real for name in MONTHS])
    numbers = [label for label in figure.labels if label.text.isdigit()]
    heights = np.array([label.middle.imag for label in numbers])
    for point in points:
        day = int(numbers[abs(heights - point.imag).argmin()].text)
        yield date(2027, abs(months - point.real).argmin() + 1, day)


@pytest.mark.parametrize(("hemisphere", "waxing_side"), [("northern", 1), ("southern", -1)])
def test_each_moon_has_its_phase_and_faces_the_sun(request, hemisphere, waxing_side):
    figure = request.getfixturevalue(hemisphere)
    assert f"{hemisphere} hemisphere" in figure.description
    discs, lit_parts = figure.outlines(fill=UNLIT), figure.outlines(fill=LIT)
    assert list(dates_at(figure, map(centre, discs))) == DAYS
    noons_jd = 2461407.0 + np.arange(365)
    moon_deg, sun_deg = (oracle.ecliptic_deg(body, noons_jd)[0] for body in ("moon", "sun"))
    for disc, lit, east_rad in zip(discs, lit_parts, np.radians(moon_deg - sun_deg), strict=True):
        lit_area, lit_middle = area_and_centroid(lit)
        fraction = (1 - np.cos(east_rad)) / 2
        assert lit_area / area_and_centroid(disc)[0] == approx(fraction, abs=0.01)
        if 0.02 < fraction < 0.98:
            side = np.sign((lit_middle - centre(disc)).real)
            assert side == waxing_side * np.sign(np.sin(east_rad))


def test_rings_mark_the_principal_phases_and_letters_the_sundays(folder, northern):
    times = [v for row in rows(folder, "moon-phases") for k, v in row.items() if "time" in k and v]
    ringed = dates_at(northern, map(centre, northern.outlines(stroke="red")))
    assert sorted(map(str, ringed)) == sorted(time[:10] for time in times)
    letters = [label.middle for label in northern.labels if label.text == "S"]
    assert list(dates_at(northern, letters)) == [day for day in DAYS if day.isoweekday() == 7]
