"""Nodes, apsides, quadratures and the plane of Saturn's rings."""

from dataclasses import replace
from functools import cache

import erfa
import icalendar
import numpy as np
import oracle
import pytest
from pytest import approx
from support import computed

from almanac.chapters.common.setup import open_sky
from almanac.chapters.phenomena.diary_files import at_a_glance, icalendar_files
from almanac.contents.arranging import formatter_of
from almanac.contents.choosing import read_edition_settings
from almanac.sky.orbit_events import apsides, ring_plane_crossings

SECOND_D = 1 / 86400


@cache
def sky_of(year, **settings):
    return open_sky(read_edition_settings({"year": year, **settings}))


def dated(sky, *found):
    """The kind and the date in UT of each event."""
    return [
        (kind, str(time)[:10])
        for events in found
        for kind, time in zip(events.kind, sky.clock.time(events.jd), strict=True)
    ]


def heliocentric_deg(body, jd):
    place = oracle.barycentric(body, jd)[0] - oracle.barycentric("sun", jd)[0]
    return np.degrees(erfa.c2s(erfa.rxp(erfa.ecm06(jd, 0), place)))


def assert_all_crossings(table, rising, falling, function, within_s):
    """Each event is a change of sign in the right sense, and a daily scan finds no others."""
    signs = np.sign(function(oracle.jd_of(f"{table['time'][0]}"[:4]) + np.arange(366)))
    for kind, sense in ((rising, 1), (falling, -1)):
        jd = table.where(kind=kind)["jd_tt"]
        assert len(jd) == (np.diff(signs) == 2 * sense).sum()
        assert (sense * function(jd - within_s * SECOND_D) < 0).all()
        assert (sense * function(jd + within_s * SECOND_D) > 0).all()


@pytest.fixture(params=[1700, 2027])
def phenomena(request):
    return computed(request.param, chapters="phenomena")["phenomena"]


def test_the_moons_nodes_and_greatest_declinations(phenomena):
    def latitude_deg(jd):
        return oracle.ecliptic_deg("moon", jd)[1]

    def northward_deg(jd):
        later, earlier = (oracle.equatorial_deg("moon", jd + d)[1] for d in (0.01, -0.01))
        return later - earlier

    moon = phenomena.where(body="moon")
    assert_all_crossings(moon, "ascending-node", "descending-node", latitude_deg, 1)
    assert_all_crossings(moon, "southernmost", "northernmost", northward_deg, 10)
    assert moon["dec_deg"] == approx(oracle.equatorial_deg("moon", moon["jd_tt"])[1], abs=1e-5)


@pytest.mark.parametrize("body", ["mercury", "venus", "mars"])
def test_a_planets_nodes_and_apsides(phenomena, body):
    def latitude_deg(jd):
        return heliocentric_deg(body, jd)[1]

    def outward_au_d(jd):
        place, velocity = np.subtract(oracle.barycentric(body, jd), oracle.barycentric("sun", jd))
        return erfa.pdp(place, velocity)

    rows = phenomena.where(body=body)
    assert_all_crossings(rows, "ascending-node", "descending-node", latitude_deg, 1)
    assert_all_crossings(rows, "perihelion", "aphelion", outward_au_d, 10)
    longitude_deg = heliocentric_deg(body, rows["jd_tt"])[0] % 360
    assert rows["heliocentric_longitude_deg"] == approx(longitude_deg, abs=1e-6)
    assert rows["radius_au"] == approx(oracle.distance_au(body, rows["jd_tt"], "sun"), abs=1e-9)


def test_quadratures_are_of_the_superior_planets(phenomena):
    def lead_deg(body, jd):
        return oracle.ecliptic_deg(body, jd)[0] - oracle.ecliptic_deg("sun", jd)[0]

    year = np.linspace(0, 365, 8) + oracle.jd_of(str(phenomena["time"][0])[:4])
    for body in oracle.PLANETS:
        rows = phenomena.where(body=body, kind=("quadrature-east", "quadrature-west"))
        assert len(rows) == np.diff(abs(oracle.wrap(lead_deg(body, year))) > 90).sum()
        angles_deg = np.where(rows["kind"] == "quadrature-east", 90, 270)
        assert (abs(oracle.wrap(lead_deg(body, rows["jd_tt"]) - angles_deg)) * 3600 < 0.05).all()


def test_events_of_2020_in_espenaks_sky_event_almanac():
    table = computed(2020, chapters="phenomena")["phenomena"]
    for body, kind, time, within_min in [
        ("moon", "ascending-node", "2020-01-09T23:29", 2),
        ("moon", "descending-node", "2020-01-22T20:31", 2),
        ("mercury", "perihelion", "2020-02-12T05:00", 30),
    ]:
        first = table.where(body=body, kind=kind)["time"][0]
        assert abs(first - np.datetime64(time)) <= np.timedelta64(within_min, "m")


@pytest.mark.parametrize(
    ("body", "kind", "day"),
    [
        ("jupiter", "perihelion", "2023-01-20"),
        ("saturn", "aphelion", "2018-04-17"),
        ("saturn", "perihelion", "2032-11-28"),
        ("uranus", "aphelion", "2009-02-27"),
    ],
)
def test_the_published_apsides_of_the_outer_planets(body, kind, day):
    sky = sky_of(int(day[:4]))
    assert dated(sky, apsides(sky, body)) == [(kind, day)]


@pytest.mark.parametrize(
    ("year", "kinds"), [(1959, ["aphelion"]), (1968, []), (2042, ["perihelion"]), (2050, [])]
)
def test_neptune_has_one_perihelion_and_one_aphelion_in_a_revolution(year, kinds):
    days = oracle.jd_of(str(year)) + np.arange(0, 366, 5)
    steps_au = np.diff(oracle.distance_au("neptune", days, "sun"))
    assert steps_au.min() < 0 < steps_au.max(), "the distance turns in each of these years"
    assert apsides(sky_of(year), "neptune").kind.tolist() == kinds


def test_a_short_ephemeris_gives_neptune_no_false_perihelion():
    """The true one is in 2042, beyond the reach of an ephemeris that holds little but 2050."""
    sky = open_sky(read_edition_settings({"year": 2050}))
    sky.theory.span_jd = oracle.jd_of("2049-12-01"), oracle.jd_of("2051-02-01")
    assert apsides(sky, "neptune").kind.tolist() == []


def test_a_classical_theory_gives_the_apsides_that_an_ellipse_can():
    table = computed(2009, chapters="phenomena", theory="bessel")["phenomena"]
    bodies = set(table.where(kind=("perihelion", "aphelion"))["body"])
    assert bodies == {"mercury", "venus", "earth", "mars"}
    (crossing,) = table.where(kind="ring-plane-crossing")["time"]
    assert str(crossing)[:10] == "2009-09-04"


@pytest.mark.parametrize(
    ("year", "earth", "sun"),
    [
        # NASA's Planetary Data System has the Sun's disc crossing from 17 to 21 November.
        (1995, ["05-22", "08-10"], ["11-19"]),
        (2009, ["09-04"], ["08-11"]),
        (2023, [], []),
        (2039, ["04-01", "07-09"], ["01-22"]),
    ],
)
def test_the_ring_plane_crossings(year, earth, sun):
    expected = [("ring-plane-crossing", f"{year}-{day}") for day in earth]
    expected += [("sun-in-ring-plane", f"{year}-{day}") for day in sun]
    assert dated(sky_of(year), *ring_plane_crossings(sky_of(year))) == expected


def test_the_hour_of_a_ring_plane_crossing():
    """Sky & Telescope's bulletin of 19 May 1995 gives about 5:15 UT. Aberration would add hours."""
    crossings, _ = ring_plane_crossings(sky_of(1995))
    assert crossings.jd[0] == approx(oracle.jd_of("1995-05-22T05:15"), abs=1.2 / 24)


@pytest.mark.parametrize(
    ("language", "summaries"),
    [
        ("en", "Earth at perihelion; Mars at aphelion; Saturn’s rings edge-on to the Earth"),
        ("pt", "Terra no periélio; Marte no afélio; Terra no plano dos anéis de Saturno"),
        ("it", "Terra al perielio; Marte all’afelio; Terra nel piano degli anelli di Saturno"),
    ],
)
def test_the_calendar_file_names_the_body_of_each_event(language, summaries):
    edition = computed(2025, chapters="phenomena")
    formatter = formatter_of(replace(edition, settings={**edition.settings, "language": language}))
    (content,) = icalendar_files(edition, formatter).values()
    events = {str(e["uid"]): e["summary"] for e in icalendar.Calendar.from_ical(content).events}
    names = "20250104-earth-perihelion 20250416-mars-aphelion 20250323-saturn-ring-plane-crossing"
    assert [events[f"{name}@almanac-press"] for name in names.split()] == summaries.split("; ")


def test_the_year_at_a_glance_has_the_rings_and_no_quadratures():
    edition = computed(2025, chapters="phenomena")
    months = at_a_glance(edition, formatter_of(edition))
    assert (23, "Saturn’s rings edge-on to the Earth") in months[2].events
    assert not any("quadrature" in text for month in months for _, text in month.events)
