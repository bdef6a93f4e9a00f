import erfa
import numpy as np
import oracle
import pytest
from double_stars import ORBITS, stars_at
from oracle import wrap
from pytest import approx
from support import computed

pytestmark = pytest.mark.filterwarnings("ignore::erfa.ErfaWarning")


@pytest.fixture(
    params=[(1551, "mid-year"), (1900, "year-start"), (2027, "mid-year"), (2649, "mid-year")]
)
def year(request):
    return computed(request.param[0], chapters="stars,explanation", mean_epoch=request.param[1])


def on(table, row):
    return {column.name: table[column.name][row] for column in table.columns}


def test_mean_epochs():
    assert computed(2027, chapters="stars,explanation", mean_epoch="mid-year")["stars"]["jd_tt"][
        0
    ] == sum(erfa.epj2jd(2027.5))
    stars = computed(1900, chapters="stars,explanation", mean_epoch="year-start")["stars"]
    assert stars["jd_tt"][0] == approx(sum(erfa.epb2jd(1900)), abs=1e-6)


def test_mean_places(year):
    stars = year["stars"]
    expected = oracle.star_mean_deg(stars_at(stars["hip"], stars["jd_tt"]), stars["jd_tt"])
    assert len(stars) == 288
    assert oracle.apart_arcsec((stars["ra_deg"], stars["dec_deg"]), expected).max() < 0.001


def test_apparent_places_are_at_every_tenth_transit(year):
    places = year["star-places"]
    jd = places["jd_tt"]
    expected = oracle.star_apparent_deg(stars_at(places["hip"], jd), jd)
    assert oracle.apart_arcsec((places["ra_deg"], places["dec_deg"]), expected).max() < 0.001
    hour_angle = oracle.sidereal_deg(jd, oracle.delta_t_s(year, jd)) - expected[0]
    assert abs(wrap(hour_angle)).max() * 240 < 0.1
    acamar = places.where(name="Acamar")  # Navigational, and fainter than V = 2.5.
    assert np.diff(acamar["jd_tt"]) == approx(9.972696, abs=1e-4)
    assert str(acamar["date"][0]) == f"{year.year}-01-01"


@pytest.mark.parametrize("row", [0, 100, 200, 365])
def test_a_reader_gets_the_rigorous_place_from_the_day_numbers(year, row):
    """Bessel's formulas, with parallax and the tabulated second-order numbers, to 80°."""
    stars, day = year["stars"], on(year["day-numbers"], row)
    tangent = np.tan(np.radians(stars["dec_deg"]))
    second = {
        side: on(year["day-numbers-second-order"].where(hemisphere=side), row)
        for side in ("north", "south")
    }

    def by_hour(pattern):
        north, south = (
            np.interp(
                stars["ra_deg"] / 15,
                range(12),
                [numbers[pattern.format(h)] for h in range(12)],
                period=12,
            )
            for numbers in second.values()
        )
        return np.where(tangent > 0, north, south)

    def terms(suffix):
        c, d = stars[f"c{suffix}"], stars[f"d{suffix}"]
        parallax = stars["parallax_arcsec"] * (d * day["X_au"] - c * day["Y_au"])
        return parallax + sum(day[f"{x}_arcsec"] * stars[x.lower() + suffix] for x in "ABCD")

    ra_s = (
        terms("")
        + day["E_s"]
        + day["tau_yr"] * stars["pm_ra_s_yr"]
        + by_hour("J_{}h_s") * tangent**2
    )
    dec = (
        terms("_prime")
        + day["tau_yr"] * stars["pm_dec_arcsec_yr"]
        + by_hour("J_prime_{}h_arcsec") * tangent
    )
    for hip in ORBITS:
        orbit, star = year["star-orbits"].where(hip=hip), stars["hip"] == hip
        ra_s[star] += np.interp(day["jd_tt"], orbit["jd_tt"], orbit["ra_correction_s"])
        dec[star] += np.interp(day["jd_tt"], orbit["jd_tt"], orbit["dec_correction_arcsec"])
    expected = oracle.star_apparent_deg(stars_at(stars["hip"], day["jd_tt"]), day["jd_tt"])
    error = oracle.apart_arcsec(
        (stars["ra_deg"] + ra_s / 240, stars["dec_deg"] + dec / 3600), expected
    )
    sun = oracle.equatorial_deg("sun", np.array([day["jd_tt"]]))
    usable = (oracle.apart_arcsec(expected, sun) > 45 * 3600) & (abs(stars["dec_deg"]) < 80)
    assert error[usable].max() < 0.02


def test_second_order_numbers_are_what_two_rotations_leave(year):
    """Near the pole, precession, nutation and aberration are one shift in the tangent plane."""
    day = on(year["day-numbers"], 300)
    numbers = on(year["day-numbers-second-order"].where(hemisphere="north"), 300)
    shift = (
        complex(day["A_arcsec"] + day["D_arcsec"], -day["B_arcsec"] - day["C_arcsec"]) * erfa.DAS2R
    )
    star = 0.05 * np.exp(1j * np.radians(30))
    exact, first_order = np.log(1 - shift / star), -shift / star
    assert numbers["J_2h_s"] * 15 / 0.05**2 == approx(
        (exact - first_order).imag * erfa.DR2AS, abs=0.003
    )


def test_the_notations_agree(year):
    stars, bessel, british = (
        year["stars"],
        on(year["day-numbers"], 77),
        on(year["day-numbers-british"], 77),
    )
    expected = sum(bessel[f"{x}_arcsec"] * stars[f"{x.lower()}_prime"] for x in "ABCD")
    ra, dec = np.radians([stars["ra_deg"], stars["dec_deg"]])
    independent = bessel["g_arcsec"] * np.cos(np.radians(bessel["G_deg"]) + ra) + bessel[
        "i_arcsec"
    ] * np.cos(dec)
    independent += bessel["h_arcsec"] * np.cos(np.radians(bessel["H_deg"]) + ra) * np.sin(dec)
    assert independent == approx(expected, abs=1e-9)

    n = 20.041919 - 0.00859 * (year.year - 2000) / 100
    a, b, c, d = stars["c_prime"], stars["d_prime"], n * stars["a_prime"], stars["b_prime"]
    e, f, g, h = a + 1.2, b + 1.2, c + 25, d + 1.2
    airy = sum(british[f"airy_{x}"] * y for x, y in zip("EFGH", (e, f, g, h), strict=True))
    airy += british["airy_L"] + 210 - 25 * (e + f + h) - 1.2 * g - 300
    assert airy == approx(expected, abs=0.001)
    assert all((year["day-numbers-british"][f"airy_{x}"] > 0).all() for x in "EFGHL")


def test_the_worked_example_closes(year):
    places = year["reduction-places"]
    jd = sum(erfa.cal2jd(year.year, 4, 1))
    expected = oracle.star_apparent_deg(oracle.star_at_2000([91262]), jd)
    errors = oracle.apart_arcsec((places["ra_deg"], places["dec_deg"]), expected)
    assert errors[1] < 0.01
    assert errors[2] < 0.001
    total = year["reduction-terms"].where(term="sum")["dec_arcsec"][0]
    assert total == approx((expected[1][0] - places["dec_deg"][0]) * 3600, abs=0.01)
