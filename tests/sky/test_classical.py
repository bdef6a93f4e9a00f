"""The classical theories. Worked values are Sousa Pinto's (1873), by section."""

import erfa
import numpy as np
import oracle
import pytest
from oracle import PLANETS, wrap
from pytest import approx
from support import command, computed, dms, pdf_pages, refusal

import almanac
from almanac.edition.model import take
from almanac.reading.theoryfile import read_constants, theory_path
from almanac.sky import cossali, kepler
from almanac.vectors import angles_deg, direction, rotate, rotation

BESSEL = theory_path("bessel").read_text("utf-8")


def test_the_equation_of_time_in_1865_section_114():
    events = computed(1865, theory="bessel", chapters="sun")["equation-of-time-events"]
    extremes = events.where(kind=["minimum", "maximum"])["equation_of_time_s"]
    assert extremes == approx([-871, 233, -373, 978], abs=0.6)
    zeros = [str(time)[5:10] for time in events.where(kind="zero")["time"]]
    assert zeros == ["04-15", "06-14", "08-31", "12-24"]


def test_the_seasons_of_1865_section_94():
    lengths_h = 24 * computed(1865, theory="bessel", chapters="sun")["seasons"]["length_d"][:4]
    assert lengths_h - 24 * np.array([89, 92, 93, 89]) == approx([1.1, 20.6, 14.3, 17.9], abs=0.1)


def test_the_greatest_reduction_to_the_equator_section_113():
    longitude_deg = np.arange(40, 50, 0.01)
    to_equator = rotation("x", -np.radians(dms(23, 27, 25)))
    ra_deg = angles_deg(rotate(to_equator, direction(longitude_deg, 0)))[0]
    assert (longitude_deg - ra_deg).max() == approx(dms(2, 28, 13.0), abs=0.05 / 3600)


@pytest.mark.parametrize("year", [1600, 1807, 1865, 2027])
def test_bessel_stays_near_the_modern_sky(year):
    edition = computed(year, theory="bessel", chapters="sun stars")
    sun, days = edition["sun"], edition["day-numbers"]
    jd = sun["jd_tt"]
    assert abs(wrap(sun["longitude_deg"] - oracle.ecliptic_deg("sun", jd)[0])).max() * 3600 < 27.5
    nutation = erfa.nut06a(jd, 0)[0] * erfa.DR2AS
    assert edition["sidereal-time"]["nutation_longitude_arcsec"] == approx(nutation, abs=0.4)
    velocity = erfa.rxp(erfa.pmat06(jd[0], 0), oracle.barycentric("earth", jd)[1])
    velocity *= erfa.DR2AS / erfa.DC
    assert days["C_arcsec"] == approx(velocity[:, 1], abs=0.42)
    assert days["D_arcsec"] == approx(-velocity[:, 0], abs=0.42)
    delta_t_s = oracle.delta_t_s(edition, jd)
    hour_angle = oracle.sidereal_deg(jd, delta_t_s) - oracle.equatorial_deg("sun", jd)[0]
    assert sun["equation_of_time_s"] == approx(240 * wrap(hour_angle - 180) + delta_t_s, abs=2)


@pytest.mark.parametrize(
    ("theory", "k", "n"), [("bessel", 20.4451, 20.0596), ("laplace", 20.2522, 20.0255)]
)
def test_each_theory_uses_its_own_constants(theory, k, n):
    """n is ψ′ sin ω in 1750."""
    edition = computed(1750, theory=theory, chapters="sun stars")
    assert edition["day-numbers"]["D_arcsec"].max() == approx(k, abs=0.001)
    assert edition["mean-elements"]["n_arcsec_yr"] == approx(n, abs=0.005)
    assert edition["stars"]["jd_tt"][0] == approx(sum(erfa.epb2jd(1750)))


def test_stars_are_reduced_by_the_day_numbers():
    edition = computed(1865, theory="bessel", chapters="sun stars")
    star, places = (edition[name].where(hip=24436) for name in ("stars", "star-places"))
    places, days = take(places, slice(36)), edition["day-numbers"]
    at = {
        name: np.interp(places["jd_tt"], days["jd_tt"], days[name])
        for name in days.data
        if name != "date"
    }
    shift = sum(at[f"{x}_arcsec"] * star[f"{x.lower()}_prime"] for x in "ABCD")
    assert (places["dec_deg"] - star["dec_deg"]) * 3600 == approx(shift, abs=0.02)
    modern = oracle.star_apparent_deg(oracle.star_at_2000([24436]), places["jd_tt"])
    assert oracle.apart_arcsec((places["ra_deg"], places["dec_deg"]), modern).max() < 8


def test_logarithms_give_back_the_day_numbers():
    edition = computed(1865, theory="bessel", chapters="sun stars")
    logs = edition["day-numbers-logarithms"]
    for log, number in (
        ("bessel_{}_C", edition["day-numbers"]["C_arcsec"]),
        ("british_{}_C", edition["day-numbers-british"]["C_yr"]),
    ):
        value = logs[log.format("log")]
        sign = np.where(logs[log.format("sign")] == "negative", -1, 1)
        assert sign * 10 ** np.where(value > 2, value - 10, value) == approx(number)
    assert "day-numbers-logarithms" not in computed(2020, chapters="stars")


@pytest.mark.parametrize("body", PLANETS)
def test_planets_keep_to_their_ellipses_and_to_cossalis_motion(body):
    rows = computed(1865, theory="bessel", chapters="planets")["planets"].where(body=body)
    modern = oracle.equatorial_deg(body, rows["jd_tt"])
    assert np.median(oracle.apart_arcsec((rows["ra_deg"], rows["dec_deg"]), modern)) < 30
    longitude = np.unwrap(rows["longitude_deg"], period=360)
    derivative = np.convolve(longitude, np.array([1, -9, 45, 0, -45, 9, -1]) / 60, "valid")
    # Nutation, which the equation leaves out, changes by up to 0.13″ a day.
    assert rows["daily_motion_deg"][3:-3] == approx(derivative, abs=0.2 / 3600)


@pytest.mark.parametrize(
    ("a", "days", "elongation", "arc"),
    [
        (0.3870987, 22.90, (18, 12), (13, 49)), (0.7233322, 42.16, (28, 51), (16, 10)),
        (1.523691, 72.73, (136, 12), (15, 56)), (5.202798, 120.63, (115, 35), (9, 57)),
        (9.538852, 137.60, (108, 48), (6, 47)), (19.18264, 151.78, (103, 11), (4, 2)),
        (30.03696, 158.46, (100, 30), (2, 48)),
    ],
)  # fmt: skip
def test_circular_stations_section_192(a, days, elongation, arc):
    found = cossali.circular(a)
    assert found.duration_d == approx(days, abs=0.006)
    assert found[1:] == approx([dms(*elongation), dms(*arc)], abs=0.51 / 60)


def test_the_radius_of_ceres_from_piazzis_station():
    assert cossali.circular_radius_au(dms(122, 37, 48)) == approx(3.2014, abs=5e-5)


def test_cossalis_equation_is_the_derivative_for_an_orbit_like_that_of_pallas():
    pallas = kepler.Orbit(0, 2.77, 0.24, 34.8, 173, 310, 40, kepler.GAUSS / 2.77**1.5)
    earth = kepler.Orbit(0, 1, 0.0168, 0, 0, 100, 10, kepler.GAUSS)
    days = np.arange(0, 1700, 7.0)
    before, after = (
        angles_deg(pallas.position(t) - earth.position(t))[0] for t in (days - 1e-3, days + 1e-3)
    )
    assert cossali.geometric_motion_deg(pallas, earth, days) == approx(
        wrap(after - before) / 2e-3, abs=1e-9
    )


def test_stations_three_ways():
    modern, classical = (
        computed(1865, theory=name, chapters="planets") for name in ("modern", "bessel")
    )
    methods = modern["station-methods"]
    assert methods["jd_tt"] == approx(
        modern["stations"].where(coordinate="longitude")["jd_tt"], abs=1e-6
    )
    for body in set(methods["body"]) & set(PLANETS[:3]):
        rows = methods.where(body=body)
        jd = rows["jd_tt"] + rows["elliptic_error_h"] / 24
        moved_deg = oracle.wrap(
            oracle.ecliptic_deg(body, jd + 0.01)[0] - oracle.ecliptic_deg(body, jd - 0.01)[0]
        )
        across_m = np.radians(moved_deg) * oracle.distance_au(body, jd) * oracle.AU_KM * 1000
        # An ellipse leaves out the Earth's swing about the Moon, 13 m/s, and nutation, 2 m/s.
        assert abs(across_m / (0.02 * 86400)).max() < 15
    assert 0.5 < abs(methods["circular_error_d"]).max() < 7
    methods = classical["station-methods"]
    elliptic_jd = methods["jd_tt"] + methods["elliptic_error_h"] / 24
    assert classical["stations"].where(coordinate="longitude")["jd_tt"] == approx(
        elliptic_jd, abs=1e-5
    )


@pytest.mark.parametrize("body", ["mercury", "mars", "neptune"])
def test_slops_corrections_lead_from_apparent_places_to_the_heliocentric_longitude(body):
    rows = computed(2020, chapters="planets")["heliocentric"].where(body=body)
    rows = take(rows, oracle.elongation_deg(body, rows["jd_tt"]) > 10)
    jd = rows["jd_tt"]
    sun, earth, planet = (
        erfa.rxp(erfa.ecm06(jd, 0), oracle.barycentric(name, jd)[0]) @ [1, 1j, 0]
        for name in ("sun", "earth", body)
    )
    assert abs(wrap(rows["longitude_deg"] - np.angle(planet - sun, deg=True))).max() < 1e-6
    observed = abs(planet - earth) * np.exp(1j * np.radians(oracle.ecliptic_deg(body, jd)[0]))
    tabular_rad = np.radians(oracle.ecliptic_deg("sun", jd)[0]) - erfa.nut06a(jd, 0)[0]
    derived_deg = np.angle(observed - abs(sun - earth) * np.exp(1j * tabular_rad), deg=True)
    corrections = rows["sun_correction_arcsec"] + rows["planet_correction_arcsec"]
    assert wrap(rows["longitude_deg"] - derived_deg) * 3600 == approx(corrections, abs=0.2)


def test_a_copied_and_changed_theory_makes_a_whole_book(tmp_path):
    mine = tmp_path / "mine.toml"
    mine.write_text(BESSEL.replace("20.4451", "20.25").replace('"Bessel"', '"Delambre"'), "utf-16")
    options = ("--theory", mine, "--chapters=stars,explanation", "--jobs=1")
    command("build", 1807, *options, "-o", tmp_path, check=True)
    edition = almanac.load(tmp_path / "1807-mine")
    assert edition.settings["theory"] == "mine.toml"
    assert edition["day-numbers"]["D_arcsec"].max() == approx(20.25, abs=0.001)
    stored = tmp_path / "1807-mine/theory.toml"
    assert "#" in mine.read_text("utf-16") and "#" not in stored.read_text("utf-8")
    assert read_constants(str(stored)) == read_constants(str(mine))
    text = " ".join(pdf_pages(tmp_path / "1807-mine/almanac-1807.pdf"))
    for words in (
        "Delambre",
        "20.25″",
        "Logarithms of the day numbers",
        "Departures from the modern",
    ):
        assert words in text
    assert "IAU 2006" not in text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("aberration_arcsec", "aberation_arcsec", "Did you mean aberration_arcsec"),
        ("eccentricity = 0.01677", "", "lacks eccentricity"),
        ("0.01677", "1.677", "eccentricity is 1.677"),
        ("0.01677", "0,01677", "line 26"),
        ("[84498, -0.48368", "[23.47, -0.48368", "term 1 of mean_obliquity_arcsec"),
    ],
)
def test_a_faulty_theory_is_refused(tmp_path, old, new, message):
    (tmp_path / "mine.toml").write_text(BESSEL.replace(old, new), "utf-8")
    with pytest.raises(almanac.AlmanacError, match=message):
        computed(1807, theory=str(tmp_path / "mine.toml"))


def test_an_unknown_theory_is_refused():
    assert "bessel" in refusal("build", "--theory", "besel")
