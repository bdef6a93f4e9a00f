"""A comment below the headings that states a scale, a frame or an epoch is never lost unseen."""

import warnings

import pytest

import almanac
from almanac.errors import AlmanacWarning
from almanac.reading.table import read_raw

WANTED = {"date": (), "dec": ()}
FIRST, SECOND = "2021-03-01,10.5", "2021-03-02,10.8"
STATEMENTS = [
    "# at 0h UT",
    "# Places: B1950",
    "# heliocentric",
    "# epoch 2016.0",
    "# epoch 1950",
    "# The epoch is 2015.5",
    "# Times: EST",
    "# Proper motions in arcsec/yr",
]


@pytest.fixture
def read(tmp_path):
    def read(*lines):
        (tmp_path / "table.csv").write_text("\n".join(lines), "utf-8")
        return read_raw(tmp_path / "table.csv", WANTED)

    return read


@pytest.mark.parametrize("comment", STATEMENTS)
def test_above_the_first_row_it_is_a_title(read, comment):
    assert read("date,dec", f"{comment},", FIRST, SECOND).preamble == [comment]


@pytest.mark.parametrize("comment", STATEMENTS)
def test_lower_down_it_draws_a_warning(read, comment):
    with pytest.warns(AlmanacWarning, match=f"row 3: the comment “{comment}” is not used"):
        assert read("date,dec", FIRST, comment, SECOND).preamble == []


def test_other_comments_and_struck_out_rows_are_passed_over(read):
    lines = "# at 0h UT", "date,dec", "#2021-02-28 00:00 TT,10.2", FIRST, "# cloudy", "# at 0h UT"
    with warnings.catch_warnings(action="error"):
        assert read(*lines).preamble == ["# at 0h UT"]


def test_an_epoch_below_the_headings_moves_a_star(tmp_path):
    path = tmp_path / "stars.csv"
    rows = "name,ra (deg),dec,pmra,pmdec", "# epoch 1991.25", "A,213.9181,19.18727,-1093,-1999.4"
    path.write_text("\n".join(rows), "utf-8")
    late = almanac.table("stars", 2027, stars=path)["dec_deg"][0]
    path.write_text("\n".join(rows).replace("1991.25", "2000.0"), "utf-8")
    early = almanac.table("stars", 2027, stars=path)["dec_deg"][0]
    assert 3600 * (late - early) == pytest.approx(8.75 * -1.9994, abs=0.05)
