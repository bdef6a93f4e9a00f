import numpy as np
import observing as o
import oracle
import pytest
from observing import EXAMPLES, PALLAS, PALLAS_JD, places_file, reduced, write
from oracle import jd_of
from pytest import approx
from scipy.optimize import brentq

from almanac import AlmanacError
from almanac.analysis.reduce.orbit.result import reduce_orbit
from almanac.analysis.reduce.places import COLUMNS
from almanac.reading.table import read

NAMES = "a_au eccentricity inclination_deg node_deg argument_deg mean_anomaly_deg"
SIGMAS = "a_sigma_au eccentricity_sigma inclination_sigma_deg node_sigma_deg argument_sigma_deg"
APPARITION = PALLAS_JD + np.linspace(-90, 90, 13)


def orbit(folder, jd, place, *more):
    return reduced("orbit", places_file(folder / "o.csv", jd, place), *more)


@pytest.fixture(scope="module")
def mars():
    return reduce_orbit(read(EXAMPLES / "orbit-mars.csv", COLUMNS))


def test_a_dozen_places_of_mars(mars):
    found = [mars.data[name] for name in NAMES.split()]
    assert found[:2] == approx([1.52368, 0.09342], abs=0.0002)
    assert found[2:5] == approx([1.848, 49.49, 286.68], abs=0.1)
    assert mars.data["rejected_rows"] == []


def test_the_forecast_for_mars(mars):
    def motion(jd):
        return np.diff(oracle.ecliptic_deg("mars", jd + np.array([-0.05, 0.05]))[0])[0]

    assert [each["kind"] for each in mars.data["stations"]] == ["retrograde", "direct"]
    for station, month in zip(mars.data["stations"], ("2027-01", "2027-04"), strict=True):
        expected = brentq(motion, jd_of(month) - 15, jd_of(month) + 30)
        assert station["jd_tt"] == approx(expected, abs=0.05)
    jd, *place = np.transpose(
        [(x["jd_tt"], x["ra_deg"], x["dec_deg"]) for x in mars.data["ephemeris"]]
    )
    assert jd[0] <= jd_of("2026-05-01") and jd[-1] > expected
    assert oracle.apart_arcsec(place, oracle.equatorial_deg("mars", jd)).max() < 150


def test_the_steps_for_mars(mars):
    steps = mars.report.files["data/orbits.csv"]
    assert list(steps["method"][:2]) == ["Circle, two places", "Circle, a station"]
    assert steps["a_au"][0] == approx(1.52, abs=0.4)
    assert steps["rms_arcsec"][-1] < steps["rms_arcsec"][-2] < steps["rms_arcsec"][0]


def test_both_first_orbits_find_the_radius_of_a_circle(tmp_path):
    def longitude_deg(jd):
        place = np.radians(o.minor_planet(jd, PALLAS_JD, **circle))
        return np.unwrap(np.degrees(o.erfa.eqec06(jd, 0, *place)[0]), period=360)

    circle, jd = PALLAS | {"e": 0, "i": 2}, PALLAS_JD + np.linspace(240, 500, 30)
    days = np.arange(jd[0], jd[-1], 0.25)
    station = days[[np.flatnonzero(np.diff(np.sign(np.diff(longitude_deg(days)))))[0] + 1]]
    tangent = np.tan(np.radians(longitude_deg(station) - oracle.ecliptic_deg("sun", station)[0]))[0]
    place = o.minor_planet(jd, PALLAS_JD, **circle)
    table = read(places_file(tmp_path / "o.csv", jd, place), COLUMNS)
    steps = reduce_orbit(table).report.files["data/orbits.csv"]
    assert steps["a_au"][0] == approx(2.77, abs=0.001)
    assert (steps["inclination_deg"][0], steps["node_deg"][0]) == approx((2, 172.9), abs=0.01)
    (a,) = steps.where(method="Circle, a station")["a_au"]
    assert a / np.sqrt(1 + a) == approx(abs(tangent), rel=0.02)


def test_slops_corrections_lead_to_the_heliocentric_longitude(tmp_path):
    place = o.minor_planet(APPARITION, PALLAS_JD, **PALLAS)
    table = read(places_file(tmp_path / "o.csv", APPARITION, place), COLUMNS)
    slop = reduce_orbit(table).report.files["data/slop.csv"]
    a, e, i, node, argument, anomaly = PALLAS.values()
    mean = np.radians(anomaly) + o.GAUSS / a**1.5 * (APPARITION - PALLAS_JD)
    turn = o.Rotation.from_euler("ZXZ", [node, i, argument], degrees=True)
    icrs = turn.apply(o.ellipse_place(mean, e)) @ o.erfa.ecm06(o.erfa.DJ00, 0)
    expected = np.degrees(o.erfa.eqec06(APPARITION, 0, *o.erfa.c2s(icrs))[0])
    assert abs(oracle.wrap(slop["raw_deg"] - expected)).max() > 10 / 3600
    assert oracle.wrap(slop["longitude_deg"] - expected) == approx(0, abs=0.3 / 3600)


def test_mars_in_longitude_with_naked_eye_errors_and_a_wrong_date(tmp_path):
    random = np.random.default_rng(9)
    jd = jd_of("2020-03-01") + random.permutation(
        np.linspace(0, 730, 12) + random.uniform(0, 30, 12)
    )
    longitude, latitude = o.blurred(oracle.ecliptic_deg("mars", jd), 90, random)
    jd[4] += 10
    found = reduced(
        "orbit", write(tmp_path / "o.csv", date=o.stamps(jd), lon=longitude, lat=latitude)
    )
    assert (found["a_au"], found["eccentricity"]) == approx((1.52368, 0.09342), abs=0.001)
    assert found["rejected_rows"] == [6]


def test_pallas_over_one_apparition_with_honest_errors(tmp_path):
    random, exact = np.random.default_rng(10), o.minor_planet(APPARITION, PALLAS_JD, **PALLAS)
    errors, sigmas = [], []
    for blunder in range(0, 13, 3):
        place = o.blurred(exact, 1, random)
        place[1, blunder] += 1 / 60
        found = orbit(tmp_path, APPARITION, place)
        assert found["rejected_rows"] == [blunder + 2]
        assert found["a_sigma_au"] < 0.001
        errors.append(np.subtract([found[name] for name in NAMES.split()], [*PALLAS.values()])[:5])
        sigmas.append([found[name] for name in SIGMAS.split()])
    o.assert_honest(errors, sigmas, within=0.4)


@pytest.mark.parametrize(
    "changes", [{"e": 0, "i": 0}, {"a": 1.4, "e": 0.7, "anomaly": 340}, {"i": 150, "e": 0.6}]
)
def test_astrometric_places_of_unusual_orbits(tmp_path, changes):
    elements, jd = PALLAS | changes, PALLAS_JD + np.linspace(0, 300, 14)
    place = o.minor_planet(jd, PALLAS_JD, **elements, astrometric=True)
    found = orbit(tmp_path, jd, place, "--astrometric")
    assert [found[name] for name in NAMES.split()[:3]] == approx([*elements.values()][:3], abs=1e-4)


def test_a_dozen_oppositions_of_mars_as_kepler_had_them(tmp_path):
    """Between one place and the next, the planet goes right round."""
    days = jd_of("1580-06-01") + np.arange(0, 8900, 2)
    ahead = oracle.wrap(
        oracle.ecliptic_deg("mars", days)[0] - oracle.ecliptic_deg("sun", days)[0] - 180
    )
    jd = days[1:][(ahead[:-1] > 0) & (ahead[1:] < 0)]
    place = o.blurred(oracle.equatorial_deg("mars", jd), 120, np.random.default_rng(13))
    found = orbit(tmp_path, jd, place)
    assert len(jd) == 12
    assert (found["a_au"], found["eccentricity"]) == approx((1.52368, 0.0930), abs=0.0005)


def test_venus(tmp_path):
    jd = jd_of("2022-02-01") + np.linspace(0, 600, 12)
    found = orbit(tmp_path, jd, oracle.equatorial_deg("venus", jd))
    assert (found["a_au"], found["eccentricity"]) == approx((0.72333, 0.00677), abs=0.0002)


@pytest.mark.parametrize(
    ("body", "count", "span_d", "sigma"),
    [
        ("mars", 2, 20, 0),
        ("mars", 3, 100, 0),
        ("mars", 12, 4, 0),
        ("mars", 8, 14, 3),
        ("saturn", 6, 30, 3),
    ],
)
def test_a_short_arc_is_reported_as_such(tmp_path, body, count, span_d, sigma):
    jd = jd_of("2025-08-20") + np.linspace(0, span_d, count)
    place = o.blurred(oracle.equatorial_deg(body, jd), sigma, np.random.default_rng(11))
    with pytest.raises(AlmanacError, match="too short to fix the orbit") as refusal:
        orbit(tmp_path, jd, place)
    if body == "saturn":
        assert float(str(refusal.value).split("radius of ")[1].split()[0]) == approx(9.55, abs=0.1)


def test_the_orbits_refusals(tmp_path):
    jd = APPARITION[::2]
    place = o.minor_planet(jd, PALLAS_JD, **PALLAS)
    wild = np.random.default_rng(12).uniform([[0], [-60]], [[360], [60]], (2, 7))
    for dates, values, message in [
        (jd[:1], place[:, :1], "too few rows: 1 place"),
        (jd, place + np.array([[0], [100]]), "beyond 90°"),
        (jd - 200_000, place, "known from 1551"),
        (jd, wild, "does not converge"),
    ]:
        with pytest.raises(AlmanacError, match=message):
            orbit(tmp_path, dates, values)


@pytest.mark.parametrize(("frame", "message"), [("1875.0", "Precess"), ("B1950", "Precess")])
def test_a_frame_in_a_heading_is_not_passed_over(tmp_path, frame, message):
    (tmp_path / "o.csv").write_text(f"date,RA ({frame}),dec\n2027-01-01,100,5\n")
    with pytest.raises(AlmanacError, match=message):
        reduce_orbit(read(tmp_path / "o.csv", COLUMNS))
