"""The Moon, the phenomena, the diary and the discs."""

from datetime import timedelta
from functools import partial
from types import SimpleNamespace

import erfa
import icalendar
import numpy as np
import oracle
import pytest
from pytest import approx
from support import Page, computed, dms, refusal

from almanac.chapters.phenomena.diary_files import icalendar_files
from almanac.contents.arranging import formatter_of
from almanac.sky.aspects import greatest_brilliancy
from almanac.sky.search import grid
from almanac.sky.year import Track
from almanac.vectors import direction, length, separation_deg


def minutes_from(times, expected):
    return abs(times - np.datetime64(expected)).min() / np.timedelta64(1, "m")


@pytest.mark.parametrize("year", [1600, 2027, 2600])
def test_the_moons_place(year):
    moon = computed(year, chapters="moon")["moon"]
    expected = oracle.equatorial_deg("moon", moon["jd_tt"])
    assert oracle.apart_arcsec((moon["ra_deg"], moon["dec_deg"]), expected).max() < 0.005
    assert np.isnan(moon["transit_h"]).sum() in (12, 13)


def test_the_moons_fraction_and_parallax_in_meeus_examples_47_and_48():
    row = computed(1992, chapters="moon")["moon"].where(date="1992-04-12")
    assert row["illuminated_fraction"] == approx(0.6786, abs=1e-4)
    assert row["parallax_arcsec"] / 3600 == approx(0.991990, abs=2e-5)


@pytest.mark.parametrize("year", [1700, 2027])
def test_phases_and_aspects_fall_where_the_oracle_puts_them(year):
    table = computed(year, chapters="phenomena")["phenomena"]
    for kind, angle_deg in {"new-moon": 0, "last-quarter": 270, "opposition": 180}.items():
        rows = table.where(kind=kind)
        assert len(rows) >= 4
        for body, jd in zip(rows["body"], rows["jd_tt"][:, None], strict=True):
            lead_deg = oracle.ecliptic_deg(body, jd)[0] - oracle.ecliptic_deg("sun", jd)[0]
            assert abs(oracle.wrap(lead_deg - angle_deg)) * 3600 < 0.05
    for kind, sign in {"perigee": 1, "apogee": -1}.items():
        jd = table.where(kind=kind)["jd_tt"]
        now = oracle.distance_au("moon", jd)
        assert len(jd) >= 13
        assert all(
            (sign * (oracle.distance_au("moon", jd + d) - now) > 0).all() for d in (-5e-4, 5e-4)
        )


def test_conjunctions_are_all_found_and_are_in_right_ascension(edition):
    rows = edition["conjunctions"].where(body="moon", other="mars")
    moon, mars = (oracle.equatorial_deg(body, rows["jd_tt"]) for body in ("moon", "mars"))
    assert abs(oracle.wrap(moon[0] - mars[0])).max() < 1e-4
    assert rows["separation_deg"] == approx(moon[1] - mars[1], abs=1e-4)
    days = edition["moon"]["jd_tt"]
    lead = oracle.wrap(np.subtract(*(oracle.equatorial_deg(b, days)[0] for b in ("moon", "mars"))))
    assert len(rows) == ((lead[:-1] < 0) & (lead[1:] > 0)).sum()


def test_well_known_events_of_2020():
    edition = computed(2020, chapters="phenomena")
    events, passings = edition["phenomena"], edition["conjunctions"]
    nearest = events.where(body="earth", kind="perihelion")
    assert minutes_from(nearest["time"], "2020-01-05T07:48") < 1
    widest = events.where(body="venus", kind="elongation-east")
    assert minutes_from(widest["time"], "2020-03-24T22:14") < 2
    assert widest["elongation_deg"] == approx(46.1, abs=0.05)
    brightest = events.where(kind="greatest-brilliancy")
    assert brightest["time"].astype("datetime64[D]").astype(str).tolist() == [
        "2020-04-28",
        "2020-07-10",
    ]
    assert passings.where(body="jupiter", other="saturn")["separation_deg"] == approx(
        -0.1, abs=0.01
    )
    hidden = passings.where(other="mars", occultation="yes")["time"].astype("datetime64[D]")
    expected = ["2020-02-18", "2020-03-18", "2020-08-09", "2020-09-06", "2020-10-03"]
    assert hidden.astype(str).tolist() == expected


def test_greatest_brilliancy_in_circular_orbits():
    """Sousa Pinto, §172."""

    def sun(days):
        return direction(days, 0)

    def venus(days):
        return sun(days) + 0.723 * direction(1.626 * days, 0)

    tracks = {"sun": Track(sun, None), "venus": Track(venus, None)}
    days = greatest_brilliancy(SimpleNamespace(track=tracks.get, grid=partial(grid, 0, 570))).jd
    assert length(venus(days)) == approx([0.431] * 2, abs=0.001)
    assert separation_deg(venus(days), sun(days)) == approx([dms(39, 43)] * 2, abs=1 / 60)


def test_the_diary_merges_every_kind_of_event(edition):
    stations = edition["stations"].where(coordinate="longitude")
    # Of the two that Greenwich sees, only the solar eclipse has an instant of its own there.
    eclipses = edition["eclipses"].where(eclipse=(1, 2, 3, 5))
    others = edition["conjunctions"], eclipses
    others += (edition["eclipse-phases"].where(scope="site", phase="greatest"),)
    phenomena = edition["phenomena"]
    kinds, is_inner = phenomena["kind"], np.isin(phenomena["body"], ("mercury", "venus"))
    is_routine = np.char.endswith(kinds, "-node") | np.char.endswith(kinds, "ernmost")
    is_routine |= is_inner & np.char.endswith(kinds, "helion")
    is_routine |= (kinds == "nearest") & (phenomena["body"] != "mars")
    seasons = edition["solar-longitudes"].where(longitude_deg=(0, 90, 180, 270))
    expected = np.concatenate([table["jd_tt"] for table in (stations, seasons, *others)])
    expected = np.append(expected, phenomena["jd_tt"][~is_routine])
    assert edition["diary"]["jd_tt"] == approx(np.sort(expected), abs=1e-6)


def test_the_diary_keeps_the_zones_year():
    """The Moon was full on 31 December 2009 at 19:13 UT, which was 2010 in Kiritimati."""
    site = {"latitude": 1.87, "longitude": -157.4, "timezone": "Pacific/Kiritimati"}
    diary = computed(2010, chapters="phenomena", **site)["diary"].where(event="full-moon")
    assert minutes_from(diary["time"][:1], "2009-12-31T19:13") < 1
    assert diary["month"][0] == 1


def test_the_icalendar_file_has_stable_identifiers(folder, edition):
    events = icalendar.Calendar.from_ical((folder / "almanac-2027.ics").read_bytes()).events
    identifiers = [str(event["uid"]) for event in events]
    assert len(set(identifiers)) == len(edition["diary"])
    # RFC 5545, §3.8.2.2: an end is later than its start.
    lengths = [event["dtend"].dt - event["dtstart"].dt for event in events]
    assert min(lengths) == timedelta(minutes=1)
    assert lengths.count(min(lengths)) == len(events) - 2
    assert "20270101-mercury-superior-conjunction@almanac-press" in identifiers
    elsewhere = computed(2027, chapters="phenomena", place="Luxor")
    (content,) = icalendar_files(elsewhere, formatter_of(elsewhere)).values()
    theirs = {str(each["uid"]) for each in icalendar.Calendar.from_ical(content).events}
    # Each town is told of the year's eclipses in its own words, and shares the other events.
    own = {each for each in identifiers if each not in theirs}
    assert own == {str(each["uid"]) for each in events if "eclipse" in each["summary"]}
    assert any(each.startswith("20270802-sun-total-sun-") for each in own)
    other = computed(2027, chapters="phenomena", delta_t=900, timezone="Europe/London")
    (content,) = icalendar_files(other, formatter_of(other)).values()
    assert [str(e["uid"]) for e in icalendar.Calendar.from_ical(content).events] == identifiers


def test_the_calendar_has_the_eclipse_that_the_site_sees():
    """Espenak's times here, outside the total path, are 17:48:08, 19:04:48 and 20:18:34."""
    site = {"latitude": 29.0181, "longitude": -80.9481, "timezone": "America/New_York"}
    edition = computed(2024, chapters="phenomena", **site)
    (content,) = icalendar_files(edition, formatter_of(edition)).values()
    events = {str(each["summary"]): each for each in icalendar.Calendar.from_ical(content).events}
    eclipse = events["Partial eclipse of the Sun, total elsewhere"]
    span = np.array([each.replace(tzinfo=None) for each in (eclipse.start, eclipse.end)], "M8[s]")
    assert minutes_from(span[:1], "2024-04-08T17:48:08") < 0.2
    assert minutes_from(span[1:], "2024-04-08T20:18:34") < 0.2
    assert "8 April 2024, 15:05" in " ".join(eclipse["description"].split())
    assert "without a solar filter" in eclipse["description"]
    assert (
        "without a solar filter"
        in events["Annular eclipse of the Sun, not seen here"]["description"]
    )
    diary = edition["diary"].where(event="total-sun")
    assert minutes_from(diary["time"], "2024-04-08T19:04:48") < 0.2


def test_the_front_page_is_the_year_at_a_glance(folder):
    text = " ".join(Page(folder / "index.html").text.split())
    assert (
        "2Partial eclipse of the Sun, total elsewhere"
        in text.partition("August")[2].partition("September")[0]
    )


def test_the_suns_axis_in_meeus_example_29():
    edition = computed(1992, chapters="sun", delta_t=59)
    row = edition["sun-physical"].where(date="1992-10-13")
    # His instant is 59 s later, in which L₀ falls by 0.009°.
    assert [row["P_deg"], row["B0_deg"], row["L0_deg"] - 0.009] == approx(
        [26.27, 5.99, 238.63], abs=0.01
    )
    start = computed(1980, chapters="sun")["carrington-rotations"].where(rotation=1699)
    assert start["jd_tt"] == approx(2444480.7230, abs=0.002)


def test_discs_in_meeus_examples_41_and_45():
    table = computed(1992, chapters="planets")["planets-physical"]
    venus = table.where(body="venus", date="1992-12-20")
    assert venus["illuminated_fraction"] == approx(0.647, abs=0.001)
    saturn = table.where(body="saturn", date="1992-12-16")
    assert saturn["tilt_deg"] == approx(16.442, abs=0.02)
    # His pole of the rings is 0.03° from the IAU's, so the axis is held against ERFA.
    pole = erfa.rxp(erfa.pnm06a(saturn["jd_tt"], 0), erfa.s2c(*np.radians([40.592, 83.537])))
    axis = erfa.pap(oracle.apparent("saturn", saturn["jd_tt"]), pole)
    assert saturn["axis_deg"] == approx(np.degrees(axis), abs=0.001)
    diameter_rad = 2 * 60_268 / oracle.AU_KM / oracle.distance_au("saturn", saturn["jd_tt"])
    assert saturn["diameter_arcsec"] == approx(diameter_rad * erfa.DR2AS, abs=0.001)
    mars = table.where(body="mars")
    sun, planet = (erfa.c2s(oracle.apparent(body, mars["jd_tt"])) for body in ("sun", "mars"))
    assert (
        abs(oracle.wrap(mars["bright_limb_deg"] - np.degrees(erfa.pas(*planet, *sun)))).max() < 0.01
    )


def test_a_classical_edition_leaves_out_the_moon():
    edition = computed(1865, theory="bessel")
    assert {"moon", "eclipses"}.isdisjoint(chapter.name for chapter in edition.chapters)
    assert all("moon" not in edition[name]["body"] for name in ("diary", "rise-set", "phenomena"))
    assert "needs the Moon" in refusal("build", "--theory", "bessel", "--chapters", "moon")
