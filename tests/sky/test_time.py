"""ΔT and the leap seconds. Nothing here depends on the installed version of the IERS's data."""

import astropy_iers_data
import erfa
import numpy as np
import pytest
from astropy.utils.iers import IERS_A
from pytest import approx
from skyfield.api import load
from support import Page, computed

from almanac.sky.time import Clock, julian_date


@pytest.fixture(scope="module")
def bulletin():
    return IERS_A.read(astropy_iers_data.IERS_A_FILE)


def test_delta_t_is_the_iers_value_as_astropy_reads_it(bulletin):
    jd = bulletin["MJD"].value + erfa.DJM0
    # ERFA may not know the latest leap second, so count on from 1973, when TT − UTC was 44.184 s.
    ut1_less_tai_s = np.unwrap(bulletin["UT1_UTC_A"].value, period=1)
    assert Clock().delta_t_s(jd) == approx(44.184 - ut1_less_tai_s, abs=1e-4)


def test_2027_has_the_iers_prediction_and_not_skyfields():
    """Bulletin A of December 2026 has 69.31 s for New Year, where Skyfield 1.54 has 69.1 s."""
    days = computed(2027, chapters="sun")["sidereal-time"]
    assert days["delta_t_s"][0] == approx(69.31, abs=0.02)


def test_delta_t_has_no_step_and_ends_on_skyfields_curve():
    jd = np.arange(*julian_date(["1960-01-01", "2300-01-01"]))
    ours = Clock().delta_t_s(jd)
    assert abs(np.diff(ours)).max() < 0.01
    theirs = load.timescale().tt_jd(jd[[0, -1]]).delta_t
    assert ours[[0, -1]] == approx(theirs, abs=0.001)


def test_utc_has_erfas_leap_seconds():
    jd = np.arange(*julian_date(["1972-01-01", "2020-01-01"]))
    expected_s = erfa.dat(*erfa.jd2cal(jd, 0)) + 32.184
    assert (Clock().tt_from_utc(jd) - jd) * 86400 == approx(expected_s, abs=1e-4)


def test_an_edition_records_the_data_and_how_far_they_were_observed(bulletin):
    provenance = computed(2027, chapters="sun").provenance
    year, month, *_ = erfa.jd2cal(
        erfa.DJM0, bulletin["MJD"].value[bulletin["UT1Flag_A"] == "I"][-1]
    )
    assert provenance["delta_t_observed_until"] == f"{year}-{month:02}"
    assert provenance["astropy-iers-data"] == astropy_iers_data.__version__


@pytest.mark.parametrize(
    ("year", "words"),
    [(1971, "began only in 1972"), (2034, "within 0.9 s"), (2035, "by more than a second")],
)
def test_utc_is_promised_near_ut1_only_while_the_rule_holds(built, year, words):
    folder = built(f"{year} --contents seasons,increments,explanation --format html")
    text = Page(folder / "explanation.html").text
    assert words in text
    assert ("0.9 s" in text) == (year == 2034)
