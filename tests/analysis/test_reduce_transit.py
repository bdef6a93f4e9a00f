import numpy as np
import observing as o
import pytest
from observing import EXAMPLES, reduced, write
from pytest import approx
from support import dms

from almanac import AlmanacError
from almanac.chapters.local import transit_factors
from almanac.settings import read_settings
from almanac.sky import transit

PARIS = dms(48, 52)
DEC = np.array([-25, -10, 0, 12, 25, 38, 50, 62, 75, 82, 62, 75, 82])
LOWER = np.arange(len(DEC)) >= 10


def errors_file(folder, dec, lower, error_s):
    culmination = np.where(lower, "lower", "upper")
    stars = [f"star {each}" for each in dec]
    return write(
        folder / "t.csv", star=stars, declination=dec, culmination=culmination, error_s=error_s
    )


def noise_s(random, dec):
    return random.normal(0, 0.03 / np.cos(np.radians(dec)))


def test_cagnolis_own_example():
    found = reduced("transit", EXAMPLES / "transit-paris-1783.csv", "--latitude", "48 52")
    y, x = found["zenith_arcsec"], found["horizon_arcsec"]
    assert (y, x) == approx((18.27, 9.53), abs=0.005)
    assert found["zenith_sigma_arcsec"] is None
    sun_and_draco = transit.factors(PARIS, [-dms(16, 21), dms(77, 14)], False)
    assert [y, x, 0] @ sun_and_draco == approx([1.133, 3.485], abs=0.001)
    dec = [dms(60, 8), dms(61, 41), dms(69, 37), dms(77, 14)]
    upper, lower = ([y, x, 0] @ transit.factors(PARIS, dec, side) for side in (False, True))
    assert upper - lower == approx([1.74, 1.85, 2.69, 4.41], abs=0.005)


def test_cagnolis_example_as_someone_might_type_it(tmp_path):
    file, words = tmp_path / "t.csv", ("--latitude", "48°52′N")
    text = (
        "Star;Dec.;ComparedTable;Error\n80 Cyg;50°13′;Above;1,88 s\nthe same;50°13′;Below;0,68s\n"
    )
    file.write_text(text, "utf-16")
    found = reduced("transit", file, *words, "--column", "ComparedTable=culmination")
    assert found["zenith_arcsec"] == approx(18.27, abs=0.005)
    assert found["circumpolar"][0]["observed_s"] == approx(1.2)
    with pytest.raises(AlmanacError, match="ComparedTable=culmination"):
        reduced("transit", file, *words)


def test_diurnal_aberration_sections_233_and_239():
    """The book's constants make the Earth's orbit smaller, and light slower, than ours."""
    rescaled = transit.DIURNAL_ABERRATION_ARCSEC * 20.2522 / 20.49552 * 8.5776 / 8.794143
    assert rescaled == approx(0.3085, abs=0.0002)


@pytest.mark.parametrize("side", [1, -1])
def test_the_deviations_of_a_real_axis_in_either_hemisphere(tmp_path, side):
    latitude, dec = side * 41, side * DEC
    error_s = o.early_s(latitude, dec, LOWER, 14, -22, 5) + noise_s(np.random.default_rng(2), dec)
    error_s[[3, 11]] += 2, -10
    found = reduced(
        "transit",
        errors_file(tmp_path, dec, LOWER, error_s),
        "--latitude",
        latitude,
        "--collimation",
    )
    assert found["rejected_rows"] == [5, 13]
    for name, value in {"zenith": 14, "horizon": -22, "collimation": 5}.items():
        assert abs(found[f"{name}_arcsec"] - value) < 3 * found[f"{name}_sigma_arcsec"] < 3
    assert [star["agrees"] for star in found["circumpolar"]] == [True, False, True]
    for row in found["corrections"][3::9]:
        (expected,) = o.early_s(
            latitude, [row["dec_deg"]], [row["culmination"] == "lower"], 14, -22, 5
        )
        assert row["correction_s"] == approx(expected, abs=3.5 * row["sigma_s"])


@pytest.mark.parametrize(("latitude", "x", "side"), [(41, -22, "south"), (-41, 22, "north")])
def test_a_star_where_the_circles_cut_is_on_time(tmp_path, latitude, x, side):
    dec = np.sign(latitude) * DEC
    file = errors_file(tmp_path, dec, LOWER, o.early_s(latitude, dec, LOWER, 14, x))
    found = reduced("transit", file, "--latitude", latitude)
    assert found["crossing_side"] == side
    assert o.early_s(latitude, [found["crossing_dec_deg"]], [False], 14, x) == approx(0, abs=1e-4)


def test_formal_errors_are_of_the_right_size(tmp_path):
    random, exact = np.random.default_rng(3), o.early_s(PARIS, DEC, LOWER, 14, -22)
    files = (errors_file(tmp_path, DEC, LOWER, exact + noise_s(random, DEC)) for _ in range(60))
    found = [reduced("transit", file, "--latitude", PARIS) for file in files]
    errors = [(each["zenith_arcsec"] - 14, each["horizon_arcsec"] + 22) for each in found]
    o.assert_honest(errors, [(x["zenith_sigma_arcsec"], x["horizon_sigma_arcsec"]) for x in found])
    assert not any(each["rejected_rows"] for each in found)


@pytest.mark.parametrize("sidereal", [False, True])
def test_observed_times_allow_for_diurnal_aberration(tmp_path, sidereal):
    """Left out, it would pass for a collimation of 0.27″."""
    site = -33.93, 18.48
    stars = {"Canopus": 30438, "Rigel": 24436, "Pollux": 37826, "beta Car": 45238, "β Hyi": 2021}
    seen = [*((name, False) for name in stars), ("β Hyi", True)]
    night = o.jd_of("2025-02-01")
    jd, sidereal_deg = np.transpose(
        [o.timed_transit_ut1(stars[x], y, night, *site, 9, 16, -4) for x, y in seen]
    )
    columns = {"date": o.stamps(jd, "ms")}
    if sidereal:
        local = [text[:10] for text in o.stamps(jd + site[1] / 360)]
        columns = {"date": local, "LST": o.sixties(sidereal_deg, 3, hours=True)}
    file = write(tmp_path / "t.csv", star=[name for name, _ in seen], **columns)
    found = reduced("transit", file, "--latitude", site[0], "--longitude", site[1], "--collimation")
    values = [found[f"{name}_arcsec"] for name in ("zenith", "horizon", "collimation")]
    assert values == approx([9, 16, -4], abs=0.03)


def test_a_clock_error_is_indeterminate_until_one_deviation_is_known(tmp_path):
    file = errors_file(tmp_path, DEC, LOWER, o.early_s(PARIS, DEC, LOWER, 14, -22) - 600)
    words = "transit", file, "--latitude", PARIS
    with pytest.raises(AlmanacError, match="add --clock"):
        reduced(*words)
    with pytest.raises(AlmanacError, match=r"indeterminate.*polar axis.*--zenith.*--horizon"):
        reduced(*words, "--clock")
    for known in (("--zenith", 14), ("--horizon", -22)):
        found = reduced(*words, "--clock", *known)
        values = found["zenith_arcsec"], found["horizon_arcsec"], found["clock_fast_s"]
        assert values == approx((14, -22, 600), abs=0.001)


def test_at_the_equator_only_a_level_finds_the_clock(tmp_path):
    file = errors_file(tmp_path, [-50, 0, 50], [False] * 3, [1, 2, 3])
    with pytest.raises(AlmanacError, match="give --zenith; or"):
        reduced("transit", file, "--latitude", 0, "--clock", "--horizon", 3)


@pytest.mark.parametrize(
    ("dec", "more", "cause"),
    [
        ([20], [], "too few"),
        ([20, 20, 20.1], [], "too alike"),
        ([0, 50], ["--collimation"], "too few"),
    ],
)
def test_the_star_that_a_refusal_asks_for_settles_it(tmp_path, dec, more, cause):
    def run(dec, lower):
        file = errors_file(tmp_path, dec, lower, o.early_s(PARIS, dec, lower, 14, -22))
        return reduced("transit", file, "--latitude", PARIS, *more)

    with pytest.raises(AlmanacError, match=f"indeterminate.*{cause}") as refusal:
        run(dec, [False] * len(dec))
    wanted, _, side, _ = str(refusal.value).split("declination ")[1].split()
    found = run([*dec, float(wanted[:-1])], [False] * len(dec) + [side == "lower"])
    assert found["horizon_arcsec"] == approx(-22, abs=0.01)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("declination,culmination,error_s\n20,upper,1\n95,upper,1", "row 3.*beyond 90°"),
        ("declination,culmination,error_s\n20,upper,1\n10,lower,1", "row 3.*below the horizon"),
        ("declination,culmination,error_s\n20,sideways,1\n70,lower,1", "row 2.*upper or lower"),
        ("declination,culmination,error_s\n20,upper,\n70,lower,1", "row 2.*value is needed"),
        ("declination,error (arcsec)\n20,1\n70,2", "row 2.*seconds of time"),
        ("star,declination\nVega,38", "needs the columns"),
        ("star,date,time\nVega,2025-06-01,01:00", "Give --longitude"),
        ("star,date,time\nVeega,2025-06-01,01:00", "row 2.*Did you mean Vega"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(AlmanacError, match=message):
        reduced("transit", tmp_path / "t.csv", "--latitude", PARIS)


@pytest.mark.parametrize("latitude", [90, 51.5, 0, -33.9, -90])
def test_the_editions_factors_give_the_errors_of_a_real_axis(latitude):
    (table,) = transit_factors.tables(None, read_settings({"latitude": latitude, "longitude": 0}))
    factors = np.array([table[f"{name}_factor"] for name in ("zenith", "horizon", "collimation")])
    lower = table["culmination"] == "lower"
    assert [3, -2, 1] @ factors == approx(
        o.early_s(latitude, table["dec_deg"], lower, 3, -2, 1), abs=1e-4
    )
    assert 0 <= table["altitude_deg"].min() <= 5 and table["altitude_deg"].max() > 87
    assert lower.any() == (latitude != 0)
