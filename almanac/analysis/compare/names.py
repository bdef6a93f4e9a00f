"""What the pages call a table, a row and a column, in words that stand alone in a sentence."""

import re

import numpy as np

from almanac.analysis.compare import words
from almanac.analysis.compare.compared import (
    ComparedTable,
    PrintedView,
    is_instant,
    is_julian_date,
)
from almanac.analysis.compare.comparison import TableDifference
from almanac.edition import format as formats
from almanac.edition.model import OWN, Column, Table
from almanac.sky.time import calendar_minute

# Headings are cut short to fit their columns, and a sentence has room for them whole.
IN_FULL = {
    "Alt.": "Altitude",
    "App. alt.": "Apparent altitude",
    "Astr.": "Astronomical",
    "Az.": "Azimuth",
    "Colong.": "Colongitude",
    "Con.": "Constellation",
    "Corr.": "Correction",
    "Dec.": "Declination",
    "Disap.": "Disappearance",
    "Elong.": "Elongation",
    "Eph. transit": "Ephemeris transit",
    "Eqn. of time": "Equation of time at",
    "Geom. long.": "Geometric longitude",
    "HP": "Horizontal parallax",
    "Lat.": "Latitude",
    "Long.": "Longitude",
    "Lower pass.": "Lower passage",
    "Mag.": "Magnitude",
    "Mer. pass.": "Meridian passage",
    "Naut.": "Nautical",
    "No.": "Number",
    "Noon alt.": "Noon altitude",
    "P.A.": "Position angle",
    "R.A.": "Right ascension",
    "RA": "Right ascension",
    "Reap.": "Reappearance",
    "SD": "Semi-diameter",
    "Solar long.": "Solar longitude",
}
# For columns whose heading is empty, or says too little away from its neighbours.
BY_NAME = {
    "side": "East or west",
    "weekday": "Weekday",
    "julian_month": "Month in the Julian calendar",
    "julian_day": "Day in the Julian calendar",
    "sun_rise": "Sunrise",
    "sun_set": "Sunset",
    "moon_rise": "Moonrise",
    "moon_set": "Moonset",
    "phase_at": "Time of the phase",
    "note_at": "Time in the note",
    "nautical_dawn": "Nautical twilight begins",
    "civil_dawn": "Civil twilight begins",
    "civil_dusk": "Civil twilight ends",
    "nautical_dusk": "Nautical twilight ends",
}
# For a cell of a table of months and days, which its date alone names.
NO_NAME = "Value"
DAY_NUMBER_TABLES = ("day-numbers", "reduction-terms")
MONTHS = {name[:3]: name for name in words.ENGLISH.language.months}
PROPER_NAMES = re.compile(
    r"(Sun|Moon|Mercury|Venus|Mars|Jupiter|Saturn|Uranus|Neptune|Aries|Julian|Airy|Bessel|British"
    r"|Cossali|Slop|New Moon|First Quarter|Full Moon|Last Quarter)\b"
)
UNIT_ENDING = re.compile(r"_(deg|arcmin|arcsec|au|km|yr|d|h|min|s|m|ft)$")
# As in "Altitude corrections: Moon, {limb}". The row's name says what that stands for.
VALUE_AT_THE_END = re.compile(r", \{\w+\}$")


def title(compared: ComparedTable, printed: PrintedView | None) -> str:
    """Return the title over a view, or the table's if the view has none or one for each body."""
    if printed and printed.own_title:
        return printed.own_title
    text = VALUE_AT_THE_END.sub("", printed.view.title) if printed else ""
    if not text or "{" in text:
        text = compared.table.title
    return text.replace("*", "")


def column_name(table: Table, column: Column, printed: PrintedView | None = None) -> str:
    """Return a column's name in full, such as `Sidereal time, mean` or `Part due to obliquity`.

    It differs from those of the other columns of the view, or else of the printed table.
    """
    if table.chapter == OWN:
        return re.sub(r"^[AB]$", r"Column \g<0>", column.heading)
    if month_of(table, column):
        return NO_NAME
    shown = printed.cells if printed else " ".join(v.columns for v in table.views).split()
    others = (each for each in table.columns if each.name in shown and each.name != column.name)
    name = _heading(column)
    if name in map(_heading, others):
        name = _spelt_out(column)
    return _unlike_an_edition(table, name)


def _unlike_an_edition(table: Table, name: str) -> str:
    """Return a name in which a symbol such as A or B is called what it is."""
    if table.name in DAY_NUMBER_TABLES:
        called = re.sub(r"\b[A-E]\b", r"day number \g<0>", name)
    else:
        called = re.sub(r"(^|(?<=, ))[AB](?=,|$)", r"quantity \g<0>", name)
    return name if called == name else words.sentence(called)


def in_text(name: str) -> str:
    """Return a name as it is written within a sentence. Symbols and names keep their capital."""
    if re.match(r"[A-Z][a-z]{2}|In |At ", name) and not PROPER_NAMES.match(name):
        return name[0].lower() + name[1:]
    return name


def pair_name(table: TableDifference, pair: int, column: Column) -> str:
    """Return the name of a column's cell in a pair of rows, with B's date if that is another."""
    row_a, row_b = table.matches.a[pair], table.matches.b[pair]
    if month := month_of(table.a.table, column):
        return f"{table.a.table['day'][row_a]} {month}"
    if table.a.usual_name == "site":
        # Its one row is for the whole year.
        return ""
    # An event that has a name is known by its date. One that has none needs its time too.
    is_named = any(key.format.kind == "text" for key in table.key)
    name = row_name(table.a, row_a, with_time=not is_named and column.format.kind != "time")
    for key in table.key:
        if key.format.kind == "date" and not table.matches.moment:
            ours, theirs = (
                words.cell(table.a, key.name, row_a),
                words.cell(table.b, key.name, row_b),
            )
            if ours.split()[:2] != theirs.split()[:2]:
                name += f" ({theirs} in B)"
    return name


def row_name(compared: ComparedTable, row: int, *, with_time: bool = True) -> str:
    """Return such as `Mars, 20 February` or `Sirius, HIP 32349`."""
    parts: list[str] = []
    for column in _naming_columns(compared, row):
        part = _part(compared, column, row, with_time)
        # A label may have said already what a later column would.
        said = re.sub("[,:]", "", " ".join(parts))
        if part != words.EMPTY and f" {part} " not in f" {said} ":
            parts.append(part)
    return _unlike_an_edition(compared.table, words.sentence(", ".join(parts))) or f"Row {row + 1}"


def _naming_columns(compared: ComparedTable, row: int) -> list[Column]:
    """Return the key, with what a reader sees in place of the codes and counters in it."""
    table = compared.table
    key = [table.column(name) for name in table.key]
    hidden = [each for each in key if not compared.printed(each.name)[row] and not is_instant(each)]
    if "name" in table and "name" not in table.key and table["name"][row]:
        key = [table.column("name"), *(each for each in key if each not in hidden)]
    elif len(key) > 1:
        # A counter that the pages leave out is worth naming only once it has moved.
        counters = [each for each in hidden if each.format == formats.INTEGER]
        key = [each for each in key if each not in counters or table[each.name][row] != 1]
        titled = _said_by_titles(compared, row)
        key = [each for each in key if each not in hidden or each.name not in titled]
        if any("{" in label for each in key for label in each.labels.values()):
            # Its label, such as "Moon at perigee", tells the whole event.
            key = [each for each in key if each not in hidden]
    elif hidden and compared.views and (shown := compared.views[0].view.columns.split()):
        key = [table.column(shown[0])]
    if "date" in table and compared.printed("date")[row] and not any(map(is_instant, key)):
        key.append(table.column("date"))
    return sorted(key, key=is_instant)


def _said_by_titles(compared: ComparedTable, row: int) -> set[str]:
    """Return the columns with one value in a view of a row, as "Stations in longitude" has."""
    return {
        name
        for view, _, cells in compared.views
        if not view.own_layout and any(rows[row] for rows in cells.values())
        for name, values in view.where.items()
        if len(values) == 1
    }


def _part(compared: ComparedTable, column: Column, row: int, with_time: bool) -> str:
    if is_julian_date(column):
        moment = _event_time(compared, column, row)
        return words.moment(moment if with_time else moment.astype("M8[D]"), compared.year)
    value = words.cell(compared, column.name, row)
    if column.format == formats.INTEGER or column.format.kind == "number":
        return f"{in_text(_heading(column))} {value}"
    return _in_full(value).removesuffix(".")


def _event_time(compared: ComparedTable, column: Column, row: int) -> np.datetime64:
    """Return the printed time of the event that a Julian date stands for."""
    table, rows = compared.table, np.array([row])
    name = column.name.rpartition("jd")[0] + "time"
    if name in table and table.column(name).format.kind == "time":
        times = compared.clock_times(table.column(name), rows)
    elif "date" in table and table.column("date").format.kind == "date":
        times = table["date"][rows]
    else:
        times = calendar_minute(table[column.name][rows])
    return np.datetime64(times[0])


def month_of(table: Table, column: Column) -> str:
    """Return a column's month, in a table with the months across and the days down, or ""."""
    return MONTHS.get(column.heading, "") if table.key == ("day",) else ""


def _heading(column: Column) -> str:
    if column.name in BY_NAME:
        return BY_NAME[column.name]
    group, heading = column.group.replace("*", ""), _in_full(column.heading.replace("*", ""))
    if not group or not heading:
        return heading or _spelt_out(column)
    if heading[0].isdecimal() or heading in MONTHS:
        # A table of double entry, as with "Azimuth, by latitude" over "20°".
        return f"{group.partition(',')[0]}, {MONTHS.get(heading, heading)}"
    if group.endswith((" to", " of", " in", " at")):
        return f"{group} {in_text(heading)}"
    return f"{group}, {in_text(heading)}"


def _in_full(heading: str) -> str:
    for short, full in IN_FULL.items():
        if heading == short or heading.startswith(f"{short} "):
            return full + heading.removeprefix(short)
    return heading


def _spelt_out(column: Column) -> str:
    """Return words made from a column's name in the data, for want of better."""
    return words.sentence(UNIT_ENDING.sub("", column.name).replace("_", " "))
