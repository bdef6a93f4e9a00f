"""The orbits, against measured places and motions, and in every table that has a star's place."""

import erfa
import numpy as np
import oracle
import pytest
from double_stars import ORBITS, stars_at
from pytest import approx
from support import Page, computed

from almanac.sky.binaries import CASTOR, GAMMA_VIR, SIRIUS
from almanac.sky.catalogue import bright_stars, zodiacal_stars
from almanac.sky.faint_stars import faint_stars
from almanac.vectors import angles_deg, tangents

pytestmark = pytest.mark.filterwarnings("ignore::erfa.ErfaWarning")


def at(*years):
    return np.array([sum(erfa.epj2jd(year)) for year in years])


def star(hip, catalogue=bright_stars):
    stars = catalogue()
    return stars[stars.hip == hip]


def motion_arcsec_yr(hip, year):
    one = star(hip)
    velocity = one.velocity_per_yr(at(year)[0]) * erfa.DR2AS
    return [(velocity * axis).sum() for axis in tangents(one.ra_deg, one.dec_deg)]


@pytest.mark.parametrize("hip", [71683, 71681, 36850, 61941])
def test_a_star_was_where_hipparcos_saw_it(hip):
    seen = erfa.pmpx(*oracle.star_at_2000([hip]), -8.75, np.zeros(3))
    assert erfa.sepp(seen, star(hip).position(at(1991.25)).T) * erfa.DR2AS < 0.12


def test_alpha_centauri_a_was_where_alma_saw_it():
    """Akeson et al. (2021), table 2: 19 July 2019, 23:31 UTC, from the Earth."""
    jd = sum(erfa.cal2jd(2019, 7, 19)) + 0.98
    earth_au = erfa.epv00(jd, 0)[1]["p"]
    ours = star(71683).position(jd) - 0.75081 * erfa.DAS2R * earth_au[:, None]
    assert oracle.apart_arcsec(angles_deg(ours), (219.858829571, -60.832252293)) < 0.03


def test_sirius_b_moves_as_gaia_saw_it():
    """Gaia DR3 has −461.57 and −914.52 mas a year. Only its place enters our model."""
    relative = np.diff(SIRIUS.separation_arcsec(at(2015.5, 2016.5))).ravel()
    assert motion_arcsec_yr(32349, 2016) + relative == approx([-0.46157, -0.91452], abs=0.01)


def test_the_centre_of_sirius_has_the_motion_of_the_bright_star_catalogue():
    assert star(32349).pm_dec_arcsec_yr == approx(-1.205, abs=0.005)


def test_gamma_virginis_moves_as_gaia_saw_it():
    """Gaia DR3 3683687763520080256, the southern star. Hipparcos had −615 and +61 mas a year."""
    assert motion_arcsec_yr(61941, 2016) == approx([-0.534318, -0.06427], abs=0.005)


def test_castor_moved_as_hipparcos_saw_it():
    """Its new reduction has errors of 4 mas a year. The centre's motion is 49 mas a year away."""
    assert motion_arcsec_yr(36850, 1991.25) == approx([-0.19145, -0.14519], abs=0.013)


@pytest.mark.parametrize(
    ("binary", "apart_arcsec", "angle_deg"), [(CASTOR, 5.772, 48.9), (GAMMA_VIR, 3.664, 350.0)]
)
def test_a_pair_stands_as_published_for_2027(binary, apart_arcsec, angle_deg):
    east, north = binary.separation_arcsec(at(2027))
    assert np.hypot(east, north) == approx(apart_arcsec, abs=0.001)
    # The published angle is from the pole of date, which has turned by up to 0.16°.
    assert np.degrees(np.arctan2(east, north)) % 360 == approx(angle_deg, abs=0.2)


@pytest.mark.parametrize("catalogue", [zodiacal_stars, faint_stars])
def test_occultations_and_finder_charts_have_the_orbit_too(catalogue):
    ours = angles_deg(star(61941, catalogue).position(at(1800)))
    assert oracle.apart_arcsec(ours, np.degrees(stars_at([61941], at(1800))[:2])) < 0.001


@pytest.mark.parametrize("year", [1800, 2027])
def test_the_nautical_pages_have_each_star_itself(year):
    stars = computed(year, contents="nautical-stars")["nautical-stars"].where(hip=tuple(ORBITS))
    jd = oracle.jd_of(stars["date"]) + 0.5
    expected = oracle.star_apparent_deg(stars_at(stars["hip"], jd), jd)
    assert set(stars["name"]) == {"Sirius", "Procyon", "Rigil Kentaurus"}
    assert oracle.apart_arcsec((-stars["sha_deg"], stars["dec_deg"]), expected).max() < 0.01


def test_the_corrections_complete_a_reduction_from_the_mean_place():
    """α Centauri passes periastron in 2035, so its path curves most then."""
    edition = computed(2035, contents="stars,star-orbits", mean_epoch="year-start")
    mean = edition["stars"].where(hip=71683)
    orbit = edition["star-orbits"].where(hip=71683, date="2035-12-31")
    years = (orbit["jd_tt"] - mean["jd_tt"]) / 365.25
    ra_deg = mean["ra_deg"] + years * mean["pm_ra_s_yr"] / 240
    dec_deg = mean["dec_deg"] + years * mean["pm_dec_arcsec_yr"] / 3600
    expected = oracle.star_mean_deg(stars_at([71683], orbit["jd_tt"]), mean["jd_tt"])
    assert oracle.apart_arcsec((ra_deg, dec_deg), expected) > 0.03
    ra_deg += orbit["ra_correction_s"] / 240
    dec_deg += orbit["dec_correction_arcsec"] / 3600
    assert oracle.apart_arcsec((ra_deg, dec_deg), expected) < 0.001


def test_a_classical_theory_has_the_same_orbit():
    """The two stars are so near each other that the theory's own errors cancel between them."""
    edition = computed(2035, contents="star-places", theory="bessel", mean_epoch="year-start")
    a, b = (edition["star-places"].where(hip=hip) for hip in (71683, 71681))
    ours = oracle.apart_arcsec((a["ra_deg"], a["dec_deg"]), (b["ra_deg"], b["dec_deg"]))
    places = (np.degrees(stars_at(each["hip"], each["jd_tt"])[:2]) for each in (a, b))
    assert ours == approx(oracle.apart_arcsec(*places), abs=0.005)


def own_stars(tmp_path, text):
    path = tmp_path / "stars.csv"
    path.write_text(text, "utf-8")
    return computed(2027, contents="stars", stars=path)["stars"]


@pytest.mark.parametrize(
    ("heading", "cell"), [("hip", "32349"), ("name", "SIRIUS"), ("designation", "α CMa")]
)
def test_an_editors_sirius_follows_the_orbit(tmp_path, heading, cell):
    stars = own_stars(tmp_path, f"{heading},ra_deg,dec_deg\n{cell},101.287,-16.716\n")
    expected = oracle.star_mean_deg(stars_at([32349], stars["jd_tt"]), stars["jd_tt"])
    assert oracle.apart_arcsec((stars["ra_deg"], stars["dec_deg"]), expected) < 0.001
    assert stars["note"].tolist() == ["orbit"]


@pytest.mark.parametrize(("a", "b"), [("Alpha Centauri", "alf Cen B"), ("α Cen A", "alpha2 Cen")])
def test_alpha_centauri_is_known_as_people_write_it(tmp_path, a, b):
    stars = own_stars(tmp_path, f"name,ra_deg,dec_deg\n{a},219.9,-60.83\n{b},219.9,-60.83\n")
    hips = np.where(stars["name"] == a, 71683, 71681)
    expected = oracle.star_mean_deg(stars_at(hips, stars["jd_tt"]), stars["jd_tt"])
    assert oracle.apart_arcsec((stars["ra_deg"], stars["dec_deg"]), expected).max() < 0.001


def test_an_editors_other_stars_keep_their_own_places(tmp_path):
    """A companion, a star that only shares a name, and the fainter of two with one designation."""
    rows = [
        "name,designation,ra_deg,dec_deg,magnitude",
        "Sirius B,,101.289,-16.717,8.4",
        "Procyon,,20,30,0.4",
        "Fainter,α Gem,113.65,31.889,2.88",
        "Brighter,α Gem,113.65,31.888,1.98",
    ]
    stars = own_stars(tmp_path, "\n".join(rows))
    assert stars.where(note="orbit")["name"].tolist() == ["Brighter"]
    assert np.count_nonzero(stars["pm_dec_arcsec_yr"]) == 1


def test_the_explanation_says_that_the_orbits_are_included(built):
    text = Page(built("2027 --chapters stars,explanation --format html") / "explanation.html").text
    assert "follow their orbits" in text
    assert "are left out" not in text
