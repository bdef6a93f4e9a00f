"""A zone, a scale, a frame or a unit counts wherever a file states it, and for every command."""

import csv
import re
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import pytest
from support import command

from almanac.errors import AlmanacError
from almanac.reading.starfile import read_stars
from almanac.settings import read_settings

pytestmark = pytest.mark.filterwarnings("ignore::almanac.errors.AlmanacWarning")
EXAMPLES = Path(__file__).parents[2] / "examples"
POSITIONS = ["heading", "row of units", "title", "comment", "foot"]


def example(name, count=99):
    lines = (EXAMPLES / name).read_text().splitlines()
    return list(csv.reader(line for line in lines if not line.startswith("#")))[: count + 1]


def in_est(cell):
    """The same instant on the clocks of EST, five hours behind UT."""
    return str(datetime.fromisoformat(cell) - timedelta(hours=5))


def in_arcmin(cell):
    degrees, minutes, seconds = map(float, cell.split())
    return f"{'-' * cell.startswith('-')}{abs(degrees) * 60 + minutes + seconds / 60:.9f}"


MARS, SUN, SPOTS = example("orbit-mars.csv"), example("sun.csv"), example("sunspots.csv", 20)
STARS = [["name", "ra", "dec"], ["Vega", "18 36 56.3", "+38 47 01"], ["B", "1 0 0", "-0 30 00"]]
TRANSITS = [["star", "date"]] + [[s, f"{d} {t}"] for s, d, t in example("transit-times.csv")[1:]]
ERRORS = example("transit-paris-1783.csv")
# The phases of January 2027 in UT.
PHASES = [
    ["date", "phase"],
    ["2027-01-07 20:24:00", "New Moon"],
    ["2027-01-15 20:35:00", "First Quarter"],
    ["2027-01-22 12:17:00", "Full Moon"],
    ["2027-01-29 10:55:00", "Last Quarter"],
]
RUNS = {
    "stars": "table stars 2027 --columns name,ra_deg,dec_deg --stars",
    "daily audit": "audit --body mars",
    "audit of events": "audit --table phenomena",
    "orbit": "reduce orbit --json",
    "sun": "reduce sun --longitude 8.4264W --json",
    "sunspots": "reduce sunspots --json",
    "transit": "reduce transit --latitude 40.2072 --longitude 8.4264W --json",
}


class Said(NamedTuple):
    """A statement as a label, a sentence and an option. `rewrite` makes it true of a plain cell."""

    label: str
    sentence: str
    option: str
    rewrite: object = None


ZONE = Said("EST", "Times are EST", "--time-scale EST", in_est)
SCALE = Said("TT", "All times are in TT", "--time-scale TT")
J2000 = Said("J2000", "Positions are J2000", "--frame J2000")
B1950 = Said("B1950", "All positions are B1950 (FK4)", "--frame B1950")
UNIT = Said("arcmin", "Declinations are in arcmin", "--unit {}=arcmin", in_arcmin)
CASES = [
    ("stars", STARS, "dec", B1950),
    ("stars", STARS, "dec", UNIT),
    ("daily audit", MARS[:4], "date", ZONE),
    (
        "daily audit",
        MARS[:4],
        "date",
        SCALE._replace(label="UT", sentence="Times are UT", option="--time-scale UT"),
    ),
    ("daily audit", MARS[:4], "ra dec", B1950),
    # The audit would find a true unit by itself, so this one is false.
    (
        "daily audit",
        MARS[:4],
        "dec",
        Said("arcsec", "Dec in arcsec", "--unit dec=arcsec", in_arcmin),
    ),
    ("audit of events", PHASES, "date", ZONE),
    ("audit of events", PHASES, "date", SCALE),
    ("orbit", MARS, "date", ZONE),
    ("orbit", MARS, "date", SCALE),
    ("orbit", MARS, "ra dec", J2000),
    ("orbit", MARS, "dec", UNIT),
    ("sun", SUN, "declination", B1950),
    ("sun", SUN, "declination", UNIT),
    ("sunspots", SPOTS, "date", ZONE),
    ("sunspots", SPOTS, "date", SCALE),
    ("sunspots", SPOTS, "west north", J2000),
    ("transit", TRANSITS, "date", ZONE),
    ("transit", TRANSITS, "date", SCALE),
    ("transit", ERRORS, "declination", B1950),
]


def written(table, names, said, position):
    """The table's text, with the statement in one position or in none."""
    headings, *rows = table
    is_about = [heading in names for heading in headings]
    rewrite = said.rewrite or str
    rows = [[rewrite(c) if it else c for c, it in zip(row, is_about, strict=True)] for row in rows]
    if position == "heading":
        headings = [f"{each} ({said.label})" if each in names else each for each in headings]
    if position == "row of units":
        rows.insert(0, [said.label * it for it in is_about])
    lines = list(map(",".join, [headings, *rows]))
    places = {"title": 0, "comment": 1, "among the rows": 2, "foot": len(lines)}
    if position in places:
        lines.insert(places[position], "# " * (position != "title") + said.sentence)
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    ("run", "table", "names", "said"), CASES, ids=[f"{case[0]}-{case[3].label}" for case in CASES]
)
def test_a_statement_counts_wherever_it_stands(tmp_path, run, table, names, said):
    names = names.split()

    def done(position, said=said, option=""):
        (tmp_path / "table.csv").write_text(written(table, names, said, position))
        return command(*RUNS[run].split(), "table.csv", *option.split(), cwd=tmp_path)

    def result(*arguments, **options):
        finished = done(*arguments, **options)
        assert "Traceback" not in finished.stderr
        # A reduction's whole numbers are those of rows, which a title moves down.
        number = r"\d+" if run == "audit of events" else r"-?\d+\.\d+(?:e-?\d+)?"
        numbers = re.findall(number, finished.stdout)
        return [finished.returncode, *map(float, numbers)]

    option = said.option.format(names[0])
    expected = pytest.approx(result(None, option=option), rel=1e-6, abs=1e-6)
    assert result(None) != expected
    for position in POSITIONS:
        assert result(position) == expected, position
    if said.rewrite and run not in ("daily audit", "audit of events"):
        plain_option = "--time-scale UTC" if said is ZONE else ""
        assert result(None, said._replace(rewrite=None), plain_option) == expected
    partial = done("among the rows")
    assert partial.returncode == 2
    assert option.split()[0] in partial.stderr


@pytest.mark.parametrize(
    ("lines", "settled_by"),
    [
        ("name,ra,dec|A,1 0 0,5|B,2 0 0,6|# The last star is J2000", "--frame J2000"),
        ("name,ra,dec|A,1 0 0,5|Vega,2 0 0,6|# Vega is J2000", "--frame J2000"),
        ("# B1950|name,ra (J2000),dec (J2000)|A,1 0 0,5", "--frame J2000"),
        ("name,ra,dec (deg)|A,1 0 0,5|# Declinations in radians", "--unit dec=deg"),
        ("name,ra,dec,type|A,1 0 0,5,S", "--column type=ignore"),
        ("name,ra,dec,dRA,dDec|A,1 0 0,5,-801.5,103.2", "--column dRA=ignore"),
        ("name,ra,dec,seen|A,1 0 0,5,2016.5", "--column seen=ignore"),
    ],
)
def test_a_doubt_is_refused_with_the_option_that_settles_it(tmp_path, lines, settled_by):
    (tmp_path / "stars.csv").write_text(lines.replace("|", "\n"))
    flag, value = settled_by.split()
    with pytest.raises(AlmanacError, match=flag):
        read_stars(read_settings({"year": 2027, "stars": tmp_path / "stars.csv"}))
    settings = read_settings({"year": 2027, "stars": tmp_path / "stars.csv", flag[2:]: value})
    assert read_stars(settings).dec_deg[0] == 5


@pytest.mark.parametrize("lines", ["dec,N/S|16 30,S", "sign,dec|-,16 30", "dec,,|-16,30,0"])
def test_an_angle_may_stand_in_several_columns(tmp_path, lines):
    headings, row = lines.split("|")
    (tmp_path / "stars.csv").write_text(f"name,ra,{headings},period\n#1 Mine,1 0 0,{row},3.5\n")
    stars = read_stars(read_settings({"year": 2027, "stars": tmp_path / "stars.csv"}))
    assert list(stars.dec_deg) == [-16.5]
