"""The occultations, held against ERFA and against published predictions."""

from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import erfa
import numpy as np
import oracle
import pytest
from scipy.interpolate import CubicSpline
from scipy.spatial import KDTree

from almanac.chapters.observing.occultations.rule import faintest_magnitude
from almanac.contents.choosing import read_edition_settings
from almanac.contents.computing import compute_tables
from almanac.edition.model import take
from almanac.errors import AlmanacError
from almanac.publish import metrics
from almanac.sky.catalogue import zodiacal_stars

MOON_KM = 0.2725076 * 6378.1366
HOBART = {"latitude": -42.88, "longitude": 147.33, "timezone": "Australia/Hobart"}
SVALBARD = {"latitude": 78.2, "longitude": 15.6}
# On 23 October 2014 the Moon hid Venus here, 1° from the Sun, which bends its light.
TUAMOTUS = {"latitude": -15, "longitude": -140}
CHIMBORAZO = {"latitude": -1.47, "longitude": -78.82, "height": 6260}


@cache
def edition_of(year, **settings):
    names = "occultations", "sidereal-time"
    return compute_tables(names, read_edition_settings({"year": year, **settings}))


def events(year, **settings):
    return edition_of(year, **settings)["occultations"]


def on(table, day):
    return take(table, table["time"].astype("M8[D]") == np.datetime64(day))


def seconds_from(times, published):
    return abs(times - np.array(published, "M8[s]")).astype(int)


def site_state(edition, jd):
    """The site's barycentric place in au and velocity in au a day, and its zenith in the ICRS."""
    site = edition.settings
    longitude, latitude = np.radians([site["longitude"], site["latitude"]])
    turn = np.radians(oracle.sidereal_deg(jd, oracle.delta_t_s(edition, jd)))
    state = erfa.pvtob(longitude, latitude, site["height"], 0, 0, 0, turn)
    to_true = erfa.pnm06a(jd, 0)
    place, velocity = oracle.barycentric("earth", jd)
    return (
        place + erfa.trxp(to_true, state["p"]) / erfa.DAU,
        velocity + erfa.trxp(to_true, state["v"]) / erfa.DAU * 86_400,
        erfa.trxp(to_true, erfa.s2c(turn + longitude, latitude)),
    )


def astrometric(body, jd, site_au):
    """A body's distance in au and its direction, with the light time to the site itself."""
    delay_d = 0.0
    for _ in range(3):
        distance_au, seen = erfa.pn(oracle.barycentric(body, jd, delay_d)[0] - site_au)
        delay_d = distance_au / erfa.DC
    return distance_au, seen


def hidden_bodies(table, site_au):
    """The direction of each row's star or planet, bent by the Sun but without aberration."""
    jd = table["jd_tt"]
    sun_au, from_sun = erfa.pn(site_au - oracle.barycentric("sun", jd)[0])
    seen = np.zeros((len(jd), 3))
    for body in set(table["body"]):
        at = table["body"] == body
        if body == "star":
            years = (jd[at] - erfa.DJ00) / erfa.DJY
            source = ray = erfa.pmpx(*oracle.star_at_2000(table["hip"][at]), years, site_au[at])
        else:
            distance_au, ray = astrometric(body, jd[at], site_au[at])
            source = erfa.pn(erfa.sxp(distance_au, ray) + erfa.sxp(sun_au[at], from_sun[at]))[1]
        seen[at] = erfa.ld(1, ray, source, from_sun[at], sun_au[at], 1e-6)
    return seen


@pytest.mark.parametrize(
    ("year", "site"),
    [(2027, HOBART), (2025, SVALBARD), (1600, CHIMBORAZO), (2600, HOBART), (2014, TUAMOTUS)],
)
def test_each_contact_is_on_the_limb_where_it_is_said_to_be(year, site):
    edition = edition_of(year, **site)
    table = edition["occultations"]
    table = take(table, (table["body"] != "star") | (np.arange(len(table)) % 3 == 0))
    assert len(table) > 80
    jd = table["jd_tt"]
    site_au, velocity, zenith = site_state(edition, jd)
    beta, to_true = velocity / erfa.DC, erfa.pnm06a(jd, 0)

    def apparent(seen):
        return erfa.rxp(to_true, erfa.ab(seen, beta, 1, np.sqrt(1 - erfa.pm(beta) ** 2)))

    moon, sun = (apparent(astrometric(body, jd, site_au)[1]) for body in ("moon", "sun"))
    body, zenith = apparent(hidden_bodies(table, site_au)), erfa.rxp(to_true, zenith)
    moon_km = erfa.pm(oracle.barycentric("moon", jd)[0] - site_au) * oracle.AU_KM
    assert abs(erfa.sepp(moon, body) - np.arcsin(MOON_KM / moon_km)).max() * erfa.DR2AS < 0.05

    angle_deg, sunward_deg, up_deg = (np.degrees(erfa.pap(moon, to)) for to in (body, sun, zenith))
    expected = {
        "position_angle_deg": angle_deg,
        "bright_limb_deg": sunward_deg,
        "vertex_angle_deg": angle_deg - up_deg,
        "moon_altitude_deg": 90 - np.degrees(erfa.sepp(moon, zenith)),
        "sun_altitude_deg": 90 - np.degrees(erfa.sepp(sun, zenith)),
        "moon_azimuth_deg": oracle.azimuth_deg(edition, "moon", jd),
    }
    for name, values in expected.items():
        assert abs(oracle.wrap(table[name] - values)).max() < 0.02, name

    cusps_deg = sunward_deg + np.array([[90], [-90]])
    away_deg = abs(oracle.wrap(angle_deg - cusps_deg))
    nearer_deg = np.choose(away_deg.argmin(axis=0), cusps_deg)
    assert abs(table["cusp_angle_deg"]) == pytest.approx(away_deg.min(axis=0), abs=0.02)
    assert ((table["cusp"] == "north") == (abs(oracle.wrap(nearer_deg)) < 90)).all()
    is_sunlit = erfa.pdp(body - moon, sun - erfa.sxp(erfa.pdp(sun, moon), moon)) > 0
    assert ((table["cusp_angle_deg"] < 0) == is_sunlit).all()
    assert ((table["limb"] == "bright") == is_sunlit)[table["limb"] != "umbra"].all()


@pytest.mark.parametrize(("year", "site"), [(2027, HOBART), (2025, SVALBARD), (1600, CHIMBORAZO)])
def test_a_scan_of_the_whole_sky_minute_by_minute_finds_no_other_event(year, site):
    edition = edition_of(year, **site)
    hip = np.array([n for n, line in oracle._hipparcos().items() if float(line.split()[19]) < 6])
    catalogue = oracle.star_at_2000(hip)
    table, count = edition["occultations"], 0
    for start_jd in oracle.jd_of(f"{year}-01-02") + np.array([0, 10, 20, 353]):
        hours_jd = start_jd + np.arange(241) / 24
        site_au, _, zenith = site_state(edition, hours_jd)
        moon_au = erfa.sxp(*astrometric("moon", hours_jd, site_au))
        jd = start_jd + np.arange(14_400) / 1440
        distance_au, moon = erfa.pn(CubicSpline(hours_jd, moon_au)(jd))
        is_up = erfa.pdp(moon, CubicSpline(hours_jd, zenith)(jd)) > 0
        radius_rad = MOON_KM / oracle.AU_KM / distance_au
        stars = erfa.pmpx(*catalogue, (start_jd - erfa.DJ00) / erfa.DJY, np.zeros(3))
        for star in np.flatnonzero(KDTree(moon).query(stars, distance_upper_bound=0.005)[0] < 1):
            gap_arcsec = (erfa.sepp(moon, stars[star]) - radius_rad) * erfa.DR2AS
            if gap_arcsec.min() > -2:
                continue
            for at in np.flatnonzero(np.diff(gap_arcsec < 0) & is_up[1:] & is_up[:-1]):
                kind = "disappearance" if gap_arcsec[at] > 0 else "reappearance"
                listed = table.where(hip=hip[star], kind=kind)["jd_tt"]
                assert sum(abs(listed - jd[at]) < 2 / 1440) == 1, (hip[star], kind, jd[at])
                count += 1
    assert count > 10


# From the sample prediction of D. Herald's Occult 4 for Kambah, in IOTA's instructions for 2008:
# http://www.lunar-occultations.com/bobgraze/personal/total.htm
KAMBAH = {"latitude": -35.39703, "longitude": 149.06358, "height": 582}


def test_a_star_agrees_with_occult():
    row = on(events(2007, **KAMBAH), "2007-08-27").where(name="44 Cap", kind="disappearance")
    assert seconds_from(row["time"], "2007-08-27T15:13:26") <= 2
    published = {
        "position_angle_deg": 41,
        "vertex_angle_deg": 265,
        "cusp_angle_deg": 64,
        "moon_altitude_deg": 58,
        "moon_azimuth_deg": 304,
        "elongation_deg": 169,
    }
    assert {name: row[name][0] for name in published} == pytest.approx(published, abs=1)
    assert row["illuminated_fraction"][0] == pytest.approx(0.99, abs=0.005)
    assert (row["cusp"][0], row["limb"][0], row["near_graze"][0]) == ("north", "dark", "no")


def test_a_graze_has_the_limit_that_occult_gives():
    """It puts the northern limit of 52 Sgr at 35.99° S, at 06:39:04. These sites are 3 km off."""
    outside, inside = (
        on(events(2007, latitude=latitude, longitude=149.06), "2007-08-25").where(name="52 Sgr")
        for latitude in (-35.96, -36.02)
    )
    assert not len(outside)
    assert inside["kind"].tolist() == ["disappearance", "reappearance"]
    assert inside["near_graze"].tolist() == ["yes", "yes"]
    assert (seconds_from(inside["time"], "2007-08-25T06:39:04") < 150).all()
    lasts_s = np.diff(inside["time"]).astype(int)[0]
    assert 60 * inside["duration_min"] == pytest.approx(lasts_s, abs=1)
    assert inside["other_angle_deg"].tolist() == inside["position_angle_deg"][::-1].tolist()


def test_saturn_agrees_with_a_published_guide():
    """The Powerhouse's sky guide for June 2024 gives 22:55 and 23:41 for Sydney."""
    saturn = on(events(2024, latitude=-33.87, longitude=151.21), "2024-06-27").where(body="saturn")
    assert (seconds_from(saturn["time"], ["2024-06-27T12:55", "2024-06-27T13:41"]) < 60).all()
    assert saturn["limb"].tolist() == ["bright", "dark"]
    assert saturn["worth_watching"].tolist() == ["yes", "yes"]


def test_an_eclipse_darkens_the_limb_of_a_full_moon():
    """Uranus was hidden from Japan during the total eclipse of 8 November 2022."""
    uranus = on(events(2022, latitude=35.69, longitude=139.69), "2022-11-08").where(body="uranus")
    assert (uranus["limb"][0], uranus["worth_watching"][0]) == ("umbra", "yes")
    assert uranus["illuminated_fraction"][0] > 0.999


def test_dates_and_times_are_those_of_the_sites_clocks():
    table = events(2027, **HOBART)
    for time, day, hours, name in zip(
        *(table[name].tolist() for name in ("time", "date", "clock_h", "clock")), strict=True
    ):
        moment = time.replace(tzinfo=UTC).astimezone(ZoneInfo("Australia/Hobart"))
        read = datetime(day.year, day.month, day.day) + timedelta(seconds=round(3600 * hours))
        assert (read, name) == (moment.replace(tzinfo=None), moment.tzname())
    assert set(events(2025, **SVALBARD)["clock"]) == {""}


@pytest.mark.filterwarnings("ignore:The time zone")
def test_an_occultation_across_new_year_is_divided_between_the_years():
    """Clocks ten hours ahead of UT strike midnight while Alcyone is hidden from Svalbard."""
    whole = on(events(2025, **SVALBARD), "2025-12-31")
    old, new = (
        on(events(year, **SVALBARD, timezone="Australia/Brisbane"), "2025-12-31")
        for year in (2025, 2026)
    )
    assert old.where(name="Alcyone")["kind"].tolist() == ["disappearance"]
    assert new.where(name="Alcyone")["kind"].tolist() == ["reappearance"]
    assert [*old["jd_tt"], *new["jd_tt"]] == pytest.approx(whole["jd_tt"], abs=1e-7, rel=0)


def test_a_skyline_hides_the_low_events():
    level, hilly = events(2027, **HOBART), events(2027, **HOBART, horizon=20)
    assert -0.85 < level["moon_altitude_deg"].min() < 0.5
    assert hilly["moon_altitude_deg"].min() > 19.6
    assert set(level["jd_tt"][level["moon_altitude_deg"] > 20]) <= set(hilly["jd_tt"])


@pytest.mark.parametrize(
    ("limb", "lit", "sun_deg", "moon_deg", "elongation_deg", "faintest"),
    [
        ("dark", 0.3, -20, 40, 66, 6.5),
        ("dark", 0.8, -20, 40, 127, 6),
        ("dark", 0.95, -20, 40, 154, 5),
        ("dark", 0.99, -20, 40, 169, 4),
        ("bright", 0.3, -20, 40, 66, 3),
        ("umbra", 1, -20, 40, 179, np.inf),
        ("dark", 0.3, -8, 40, 66, 5),
        ("dark", 0.3, -3, 40, 66, 3),
        ("bright", 0.3, 30, 40, 66, 1.5),
        ("dark", 0.3, -20, 8, 66, 5),
        ("dark", 0.3, -20, 3, 66, 1.5),
        ("dark", 0.3, -20, 1, 66, -np.inf),
        ("dark", 0.01, 30, 40, 12, -np.inf),
    ],
)
def test_the_rule_is_the_explanations(limb, lit, sun_deg, moon_deg, elongation_deg, faintest):
    circumstances = map(np.atleast_1d, (limb, lit, sun_deg, moon_deg, elongation_deg))
    assert faintest_magnitude(*circumstances) == faintest


def test_stars_have_one_name_each_and_the_typeface_has_its_letters():
    stars = zodiacal_stars()
    assert len(set(stars.designation)) == len(stars)
    named = stars.name[stars.name != ""]
    assert len(set(named)) == len(named)
    assert {"Aldebaran", "Regulus", "Spica", "Antares", "Alcyone", "Merope"} <= set(named)
    assert {"θ² Tau", "β¹ Sco", "136 Tau"} <= set(stars.designation)
    for style in ("regular", "bold"):
        assert set("".join([*stars.designation, *named])) <= set(metrics.glyphs(style))


def test_a_classical_theory_refuses_the_table_by_name():
    with pytest.raises(AlmanacError, match="'occultations' needs the Moon"):
        edition_of(2027, theory="bessel")
