"""`where` with a comparison, in an editor's own table."""

import pytest

from almanac import AlmanacError
from almanac.contents.own_tables import read_own_tables
from almanac.settings.contents import read_contents

STARS = """Star;Period;Least;Depth;Next;At;Count
Mira;332;10.1;−0,50;2027-03-21;21:30;1,234
Algol;2.87;3.4;1,25;2027-01-02;9:05;12
R Cas;1,430.5;<13.1;;2027-11-30;–;7
"""


@pytest.fixture
def chosen(tmp_path):
    (tmp_path / "v.csv").write_text(STARS, encoding="utf-8")

    def stars(where):
        tables, _ = read_own_tables(read_contents([{"table": "v.csv", "where": where}], tmp_path))
        return tables["v"]["Star"].tolist()

    return stars


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ({"period": ">=332"}, ["Mira", "R Cas"]),
        ({"Period": [">3", "<1000"]}, ["Mira"]),
        ("Depth<0", ["Mira"]),
        ({"Next": "<2027-03-21"}, ["Algol"]),
        ({"At": ">10:00"}, ["Mira"]),
        (["Least>5", "Star=Mira,Algol"], ["Mira"]),
        ("Least=<13.1", ["R Cas"]),
    ],
)
def test_cells_are_compared_by_their_values(chosen, where, expected):
    assert chosen(where) == expected


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"Least": "<13.1"}, "both a cell and a comparison"),
        ({"Least": "<12"}, "'<13.1', which is not plainly a number"),
        ({"Count": ">10"}, "'1,234', which is not plainly a number"),
        ({"Next": ">2027"}, "not plainly a number"),
        ({"Star": ">M"}, "The limit 'M'"),
        ({"Period": ">9999"}, "No row meets"),
    ],
)
def test_what_is_doubtful_is_refused(chosen, where, message):
    with pytest.raises(AlmanacError, match=message):
        chosen(where)
