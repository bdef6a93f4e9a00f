"""The planets' visibility, held against altitudes from ERFA and the rule in the Explanation."""

import re

import numpy as np
import oracle
import pytest
from month_skies import formatter_of, planets

from almanac.chapters.months.visibility import part_of_night
from almanac.chapters.months.visibility_sentences import planet_line
from almanac.edition.model import take

PLANETS = ("mercury", "venus", "mars", "jupiter", "saturn", "uranus", "neptune")
STEP_D = 5 / 1440


def margin_deg(edition, body, jd, magnitude):
    """By how much the stated rule is met, or missed if negative."""
    high_deg = oracle.height_deg(edition, body, jd, np.where(magnitude > 5, 10, 5))
    dark_deg = -oracle.height_deg(edition, "sun", jd, 0) - (7 + magnitude)
    return np.minimum(high_deg, dark_deg)


def line(edition, body, month, language="en"):
    row = edition["planet-visibility"].where(body=body, month=month)
    return planet_line(row, formatter_of(edition, language))


@pytest.mark.parametrize("site", ["coimbra", "hobart", "svalbard"])
def test_each_spell_starts_and_ends_by_the_rule(site):
    edition = planets(site)
    for body in PLANETS:
        rows = edition["planet-visibility"].where(body=body)
        seen = take(rows, rows["visibility"] != "none")
        if not len(seen):
            continue
        altitude_deg = oracle.height_deg(edition, body, seen["jd_tt"], 0)
        assert seen["altitude_deg"] == pytest.approx(altitude_deg, abs=0.01)
        azimuth_deg = oracle.azimuth_deg(edition, body, seen["jd_tt"])
        assert abs(oracle.wrap(seen["azimuth_deg"] - azimuth_deg)).max() < 0.05
        # A spell that runs past noon is taken from the same day, so it may be a little out.
        slack_deg = 0.4 if site == "svalbard" else 0.01
        is_broken = seen["end_jd_tt"] - seen["start_jd_tt"] < 0.999
        for name, outward_d in {"start_jd_tt": -STEP_D, "end_jd_tt": STEP_D}.items():
            jd, magnitude = seen[name], seen["magnitude"]
            assert (margin_deg(edition, body, jd, magnitude) > -slack_deg).all()
            assert (
                margin_deg(edition, body, jd + outward_d, magnitude)[is_broken] < slack_deg
            ).all()
            assert (oracle.height_deg(edition, body, jd, 0) < altitude_deg + slack_deg).all()


def test_a_planet_that_is_not_seen_never_meets_the_rule():
    edition = planets("coimbra")
    for body in ("mercury", "mars", "neptune"):
        rows = edition["planet-visibility"].where(body=body, visibility="none")
        for month, magnitude in zip(rows["month"], rows["magnitude"], strict=True):
            noon_jd = oracle.jd_of(np.array([f"2027-{month:02}-15T12:30"], "datetime64[s]"))
            margins_deg = margin_deg(edition, body, noon_jd + np.arange(72) / 72, magnitude)
            assert not (margins_deg > 0.5).any()


@pytest.mark.parametrize(
    ("body", "month", "part", "constellation"),
    [
        # Mars and Jupiter are at opposition in February 2027, and Saturn in October.
        ("mars", 2, "all-night", "Leo"),
        ("jupiter", 2, "all-night", "Leo"),
        ("saturn", 10, "all-night", "Psc"),
        ("jupiter", 6, "evening", "Leo"),
        # Venus is furthest west of the Sun in January, and behind it in August.
        ("venus", 2, "morning", "Sgr"),
        ("venus", 8, "none", "Leo"),
    ],
)
@pytest.mark.parametrize("site", ["coimbra", "hobart"])
def test_the_aspects_of_2027(site, body, month, part, constellation):
    row = planets(site)["planet-visibility"].where(body=body, month=month)
    assert (row["visibility"][0], row["constellation"][0]) == (part, constellation)


def test_nothing_is_seen_under_the_midnight_sun():
    assert set(planets("tromso")["planet-visibility"].where(month=[6, 7])["visibility"]) == {"none"}
    assert line(planets("tromso"), "mars", 6) == "Not seen: the sky never gets dark enough."


def test_a_northern_planet_is_seen_round_the_clock_in_the_polar_night():
    edition = planets(latitude=88, longitude=0, timezone="UTC")
    assert line(edition, "uranus", 12).startswith("All night, in Taurus, magnitude +5.6. Round the")
    assert line(edition, "venus", 1) == "Not seen: it stays too low, or does not rise."


def test_a_skyline_shortens_the_spells_and_hides_mercury():
    edition = planets("coimbra", horizon=20)
    table = edition["planet-visibility"]
    assert set(table.where(body="mercury")["visibility"]) == {"none"}
    jd = table.where(body="jupiter", month=2)["start_jd_tt"]
    assert 19.9 < oracle.height_deg(edition, "jupiter", jd, 0)[0] < 21


def test_mercury_has_its_dates_when_mid_month_misses_it():
    edition = planets("coimbra")
    row = edition["planet-visibility"].where(body="mercury", month=1)
    # It is furthest east of the Sun on 3 February, and of magnitude −1.1 as it comes into view.
    first = row["other_start_date"][0]
    dusk_jd = oracle.jd_of(np.array([first + np.timedelta64(18, "h")])) + np.arange(-4, 8) * STEP_D
    assert margin_deg(edition, "mercury", dusk_jd, -1.1).max() > 0
    assert margin_deg(edition, "mercury", dusk_jd - 2, -1.1).max() < 0
    assert line(edition, "mercury", 1).endswith(f"evening twilight, {first.item().day}–31 Jan.")


@pytest.mark.parametrize(
    ("hours", "part"),
    [
        ([], "none"),
        ([(7, 9)], "evening"),
        ([(7, 13)], "evening-on"),
        ([(7, 16)], "evening-on"),
        ([(6.5, 17.5)], "all-night"),
        ([(9.6, 18)], "late"),
        ([(12, 17)], "morning"),
        # At dusk and at dawn, but not between.
        ([(6, 8), (16, 17.5)], "evening"),
    ],
)
def test_the_part_of_the_night(hours, part):
    after_noon_h = np.arange(288) / 12
    is_seen = np.zeros(288, bool)
    for start_h, end_h in hours:
        is_seen |= (after_noon_h >= start_h) & (after_noon_h < end_h)
    assert part_of_night(is_seen, abs(after_noon_h - 12) <= 6) == part


def test_a_sentence_gives_the_clock_time_and_the_direction():
    # At opposition Saturn, 7° north of the equator, crosses the meridian near solar midnight.
    north, south = (line(planets(site), "saturn", 10) for site in ("coimbra", "hobart"))
    assert re.fullmatch(r"All night, in Pisces, .*; 57° up in the south at 01:[23]\d\.", north)
    assert re.fullmatch(r"All night, in Pisces, .*; 40° up in the north at 01:[01]\d\.", south)
    assert line(planets("coimbra"), "venus", 1).endswith("up in the south-east.")
    assert line(planets("coimbra"), "uranus", 1).endswith("Needs binoculars.")
    assert line(planets("coimbra"), "neptune", 1).endswith("Needs a telescope.")


@pytest.mark.parametrize("language", ["pt", "it"])
def test_every_sentence_is_whole_and_translated(language):
    for site in ("coimbra", "svalbard"):
        for body in PLANETS:
            for month in range(1, 13):
                text = line(planets(site), body, month, language)
                assert not re.search(r"[{}]|nan|\.\.|\b(the|seen|until|up|Needs)\b", text), text


@pytest.mark.parametrize("site", ["coimbra", "hobart"])
def test_an_evening_ends_by_midnight_and_a_morning_starts_after_it(site):
    edition = planets(site)
    table, formatter = edition["planet-visibility"], formatter_of(edition, "en")
    for part, first_day, last_day in (("evening", 15, 15), ("morning", 16, 16), ("late", 15, 16)):
        rows = table.where(visibility=part)
        starts = {formatter.local(time + np.timedelta64(1, "m")).day for time in rows["start_time"]}
        ends = {formatter.local(time - np.timedelta64(1, "m")).day for time in rows["end_time"]}
        assert (starts, ends) == ({first_day}, {last_day})
