"""The splines of a year's sky keep to the theory that they sample, and are made only if wanted."""

import numpy as np
import pytest
from pytest import approx
from skyfield import nutationlib

from almanac.chapters.common.setup import open_sky
from almanac.chapters.moon import daily
from almanac.chapters.planets import stations
from almanac.chapters.sun import seasons
from almanac.settings import Settings
from almanac.sky.aspects import sun_at_multiples
from almanac.sky.bodies import PLANETS
from almanac.sky.stations import COORDINATES
from almanac.sky.stations import stations as find_stations
from almanac.sky.year import MARGIN_D
from almanac.vectors import angles_deg, length, rotate, separation_deg, wrap_deg

MILLIARCSECOND_DEG = 1 / 3_600_000


@pytest.mark.parametrize("year", [1600, 2034, 2600])
def test_tracks_keep_within_a_milliarcsecond_in_the_year_and_its_margins(year):
    sky = open_sky(Settings(year=year))
    reach_d = MARGIN_D - 10
    jd = np.random.default_rng(year).uniform(sky.start_jd - reach_d, sky.stop_jd + reach_d, 600)
    frame = sky.theory.frame(jd)
    for body in (*sky.theory.bodies, "vesta"):
        exact = sky.theory.apparent(body, frame, deflected=False)
        for vector in (
            sky.track(body).vector(jd),
            rotate(frame.nutation, sky.mean_track(body).vector(jd)),
        ):
            assert separation_deg(vector, exact).max() < MILLIARCSECOND_DEG, body
            assert length(vector) == approx(length(exact), rel=5e-9), body


def test_a_place_is_the_same_whatever_other_dates_are_asked_for():
    first, second = (open_sky(Settings(year=2034)) for _ in range(2))
    jd = first.start_jd + np.array([100.3, -100.3])
    together = first.track("moon").vector(jd)
    assert (second.track("moon").vector(jd[0]) == together[:, 0]).all()
    assert (second.track("moon").vector(jd[1]) == together[:, 1]).all()


def test_the_sun_has_its_longitude_at_the_instant_found():
    sky = open_sky(Settings(year=2034))
    jd, longitude_deg = sun_at_multiples(sky, sky.grid(5), 15)
    frame = sky.theory.frame(jd)
    exact_deg = angles_deg(rotate(frame.to_ecliptic, sky.theory.apparent("sun", frame)))[0]
    assert len(jd) >= 24
    assert abs(wrap_deg(exact_deg - longitude_deg)).max() < 0.05 * MILLIARCSECOND_DEG


@pytest.mark.parametrize("year", [1551, 2034, 2649])
@pytest.mark.parametrize("body", [*PLANETS, "pluto", "vesta"])
def test_a_body_turns_within_a_second_of_its_station(year, body):
    sky = open_sky(Settings(year=year))
    for coordinate in COORDINATES:
        jd, direct = find_stations(sky, body, coordinate)
        # A parabola through these gives the moment of standing still.
        frame = sky.theory.frame((jd + np.array([[-1], [0], [1]]) / 64).ravel())
        vector = sky.theory.apparent(body, frame, deflected=False)
        vector = vector if coordinate == "ra" else rotate(frame.to_ecliptic, vector)
        before_deg, after_deg = wrap_deg(np.diff(angles_deg(vector)[0].reshape(3, -1), axis=0))
        error_s = (before_deg + after_deg) / 2 / (after_deg - before_deg) * 86_400 / 64
        assert error_s == approx(0, abs=1)
        assert (direct == (after_deg > before_deg)).all()


@pytest.mark.parametrize(("module", "most"), [(daily, 0), (seasons, 20), (stations, 120)])
def test_nutation_is_summed_only_where_a_table_needs_it(module, most, monkeypatch):
    dates, series = [], nutationlib.iau2000a_radians
    monkeypatch.setattr(
        nutationlib, "iau2000a_radians", lambda time: dates.extend(time.tt) or series(time)
    )
    settings = Settings(year=2034)
    assert len(next(module.tables(open_sky(settings), settings)))
    assert len(dates) <= most
