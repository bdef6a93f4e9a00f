"""The older notations, the variations and the orbits, as a reader would use them."""

import erfa
import numpy as np
import oracle
import pytest
from pytest import approx
from support import Page, computed, dms

pytestmark = pytest.mark.filterwarnings("ignore::erfa.ErfaWarning")
VEGA, POLARIS = 91262, 11767


@pytest.fixture(scope="module")
def site(built):
    return built("2027 --chapters stars,explanation --format html")


def stars_of(year, **settings):
    return computed(year, contents="stars", **settings)["stars"]


def numbers(cells):
    """Return the numbers of a printed row, with the fields of an angle apart."""
    words = " ".join(cells).replace("−", "-").split()
    return [float(word) for word in words if word.lstrip("+-").replace(".", "").isdigit()]


def printed(site, page, key):
    rows = Page(site / f"table-{page}.html").rows
    row = rows.get(key) or next(cells for cells in rows.values() if key in cells)
    return numbers(row)


def worked(site, label):
    """Return the numbers of each row of the Explanation that has this label."""
    rows = Page(site / "explanation.html").rows.values()
    return [numbers(cells[1:]) for cells in rows if cells[:1] == [label]]


def test_vega_from_the_printed_pages_in_both_notations(site):
    older_day = printed(site, "day-numbers-british", "2027-04-01")[-9:]
    tau, *_, bessel_e, x, y = printed(site, "day-numbers", "2027-04-01")[-8:]
    *place, motion_s, motion_arcsec, parallax = printed(site, "stars", "α Lyr")[-9:]
    british = np.reshape(printed(site, "star-constants-british", "α Lyr"), (2, 4))
    airy = np.reshape(printed(site, "star-constants-airy", "α Lyr"), (2, 5))
    rest = np.array([bessel_e + tau * motion_s, tau * motion_arcsec])
    rest += parallax * (british[:, 1] * x - british[:, 0] * y)
    by_british = british @ older_day[:4] + rest
    by_airy = airy @ [*older_day[4:8], 1] + older_day[8] - 300 + rest

    jd = sum(erfa.cal2jd(2027, 4, 1))
    rigorous = oracle.star_apparent_deg(oracle.star_at_2000([VEGA]), jd)
    for ours, shown in zip((by_british, by_airy), worked(site, "Sum")[1:], strict=True):
        assert shown[0] == approx(ours[0], abs=0.0003)
        assert shown[1] == approx(ours[1], abs=0.003)
        reduced = 15 * dms(*place[:3]) + ours[0] / 240, dms(*place[3:]) + ours[1] / 3600
        assert oracle.apart_arcsec(reduced, rigorous) < 0.02
    for ra_s, dec_arcsec in worked(site, "Apparent less mean place, computed directly"):
        assert (15 * ra_s, dec_arcsec) == approx(by_british * [15, 1], abs=0.02)


def test_vega_is_carried_from_the_printed_pages(site):
    place = printed(site, "stars", "α Lyr")[-9:-3]
    variations = printed(site, "star-variations", "α Lyr")
    # Sousa Pinto's quantities, as recomputed for J2027.5 by the modern theory.
    assert variations == [2.0325, 0.0009, 3.583, 0.293]
    ra_s, dec_arcsec = np.reshape(variations, (2, 2)) @ [25, 25**2 / 200]
    ours = 15 * dms(*place[:3]) + ra_s / 240, dms(*place[3:]) + dec_arcsec / 3600
    (shown,) = worked(site, "Mean place after t years")
    assert oracle.apart_arcsec(ours, (15 * dms(*shown[:3]), dms(*shown[3:]))) < 0.015
    rigorous = oracle.star_mean_deg(oracle.star_at_2000([VEGA]), sum(erfa.epj2jd(2052.5)))
    assert oracle.apart_arcsec(ours, rigorous) < 0.03


def test_every_stars_constants_give_what_bessels_do():
    names = "stars day-numbers day-numbers-british star-constants-british star-constants-airy"
    edition = computed(1865, theory="bessel", contents=names.replace(" ", ","))
    stars, days, older_days, british, airy = (edition[name] for name in names.split())
    for prime in ("", "_prime"):
        expected = sum(days[f"{x}_arcsec"][77] * stars[x.lower() + prime] for x in "ABCD")
        columns = "A_arcsec", "B_arcsec", "C_yr", "D_arcsec"
        by_british = sum(older_days[x][77] * british[x[0].lower() + prime] for x in columns)
        by_airy = sum(older_days[f"airy_{x}"][77] * airy[x.lower() + prime] for x in "EFGH")
        by_airy += older_days["airy_L"][77] + airy[f"l{prime}"] - 300
        assert by_british == approx(expected, abs=1e-9)
        assert by_airy == approx(expected, abs=1e-9)
        assert all((airy[x + prime][abs(stars["dec_deg"]) < 80] > 0).all() for x in "efghl")


def carried_deg(stars, years):
    ra_s = years * (stars["ra_variation_s_yr"] + stars["ra_secular_s"] * years / 200)
    dec = years * (stars["dec_variation_arcsec_yr"] + stars["dec_secular_arcsec"] * years / 200)
    return stars["ra_deg"] + ra_s / 240, stars["dec_deg"] + dec / 3600


@pytest.mark.parametrize("year", [2027, 2099])
def test_the_variations_last_as_long_as_the_explanation_says(year):
    stars = stars_of(year).where(note="")
    assert len(stars) == 282
    catalogue = oracle.star_at_2000(stars["hip"])
    for years, chosen in {25: abs(stars["dec_deg"]) < 80, 4: stars["hip"] == POLARIS}.items():
        for signed in (-years, years):
            expected = oracle.star_mean_deg(catalogue, stars["jd_tt"] + signed * 365.25)
            assert oracle.apart_arcsec(carried_deg(stars, signed), expected)[chosen].max() < 0.1


def test_a_classical_theory_varies_by_its_own_precession():
    """In 1750 Bessel's n is ψ′ sin ω, and his m is ψ′ cos ω less the planetary precession."""
    stars = stars_of(1750, theory="bessel").where(note="")
    obliquity = np.radians(dms(23, 28, 18))
    m, n = 50.37572 * np.cos(obliquity) - 0.17926, 50.37572 * np.sin(obliquity)
    ra, dec = np.radians([stars["ra_deg"], stars["dec_deg"]])
    in_ra = (m + n * np.sin(ra) * np.tan(dec)) / 15 + stars["pm_ra_s_yr"]
    in_dec = n * np.cos(ra) + stars["pm_dec_arcsec_yr"]
    assert stars["ra_variation_s_yr"] == approx(in_ra, abs=1e-5)
    assert stars["dec_variation_arcsec_yr"] == approx(in_dec, abs=1e-4)


def test_the_stars_in_orbit_have_the_astronomical_almanacs_places():
    """Its list of bright stars for 2016.5, which is rounded to 0.1 s and 1″.

    Its Sirius is 8″ from where Gaia's place of the companion puts that star, so it is no test.
    """
    published = {
        37279: (dms(7, 40, 10.0), dms(5, 10, 53)),
        71683: (dms(14, 40, 44.0), -dms(60, 54, 10)),
        71681: (dms(14, 40, 43.6), -dms(60, 54, 8)),
    }
    stars = computed(2016, contents="stars")["stars"]
    for hip, (ra_h, dec_deg) in published.items():
        star = stars.where(hip=hip)
        assert star["ra_deg"] * 240 == approx(ra_h * 3600, abs=0.05)
        assert star["dec_deg"] * 3600 == approx(dec_deg * 3600, abs=0.5)
