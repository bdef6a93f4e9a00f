"""Least separations, least distances, and the units of a small separation."""

import numpy as np
import oracle
import pytest
from pytest import approx
from support import computed

from almanac.chapters.phenomena.diary import DIARY
from almanac.publish.formatter import Formatter


def minutes_from(times, expected):
    return abs(times - np.datetime64(expected)) / np.timedelta64(1, "m")


def test_the_great_conjunction_of_2020():
    edition = computed(2020, chapters="phenomena")
    row = edition["approaches"].where(body="jupiter", other="saturn")
    assert minutes_from(row["time"], "2020-12-21T18:21") < 1
    assert row["separation_deg"] * 3600 == approx([366], abs=0.6)


def test_each_approach_is_a_least_separation(edition):
    rows = edition["approaches"].where(other=("venus", "mars", "saturn"))
    assert len(rows) > 40
    for row in rows.rows():
        jd = row["jd_tt"] + np.array([-0.002, 0, 0.002])
        places = (oracle.equatorial_deg(row[name], jd) for name in ("body", "other"))
        before, least, after = oracle.apart_arcsec(*places)
        assert before > least < after
        # Beside the Sun, the deflection of light changes faster than the splines can follow.
        if row["elongation_deg"] > 10:
            assert row["separation_deg"] * 3600 == approx(least, abs=0.02)


def test_each_conjunction_has_an_approach_that_is_no_wider(edition):
    for row in edition["conjunctions"].rows():
        if 1 < row["time"].month < 12:
            pair = edition["approaches"].where(body=row["body"], other=row["other"])
            nearest = abs(pair["jd_tt"] - row["jd_tt"]).argmin()
            assert pair["separation_deg"][nearest] <= abs(row["separation_deg"])


def test_each_planets_least_distance(edition):
    rows = edition["phenomena"].where(kind="nearest")
    assert minutes_from(rows.where(body="mars")["time"], "2027-02-20T00:13") < 1
    # Mercury has three inferior conjunctions in 2027, and Venus none.
    assert len(rows) == 8
    for body, jd in zip(rows["body"], rows["jd_tt"], strict=True):
        before, least, after = oracle.distance_au(body, jd + np.array([-0.05, 0, 0.05]))
        assert before > least < after
    assert edition["diary"].where(event="nearest")["body"].tolist() == ["mars"]


@pytest.mark.parametrize(
    ("arcsec", "text"),
    [(0.2, "0″"), (59.4, "59″"), (59.6, "1′"), (366, "6′"), (3569, "59′"), (3571, "1.0°")],
)
def test_a_small_separation_is_in_minutes_or_seconds(arcsec, text):
    column = DIARY.column("angle_deg")
    assert Formatter().value(column, arcsec / 3600) == text
    assert Formatter().fields(column, np.array([arcsec / 3600, np.nan]))[0].texts == [text, ""]
