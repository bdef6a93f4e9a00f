"""From the described columns and the options to what each column is compared with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from almanac.analysis.audit import places
from almanac.analysis.audit.columns import AuditedColumn
from almanac.analysis.audit.evaluator import Entries, TheoryEvaluator
from almanac.analysis.audit.given import Given
from almanac.analysis.audit.instants import TimeConvention, volume_years
from almanac.analysis.audit.old.noons import with_page_instant
from almanac.analysis.audit.places import FRAMED, Observer
from almanac.analysis.audit.source import Source
from almanac.analysis.audit.subjects import SOLAR_LONGITUDE, SUBJECTS, Subject
from almanac.errors import AlmanacError
from almanac.reading import clocks, horizons
from almanac.reading.cells import quoted
from almanac.reading.columns import UserColumn, UserTable
from almanac.reading.frames import APPARENT, J2000, framed_name
from almanac.reading.headings import listed
from almanac.settings import FIRST_YEAR, LAST_YEAR, Settings
from almanac.sky.horizon import Site
from almanac.sky.time import julian_date, new_year_jd
from almanac.vectors import wrap_deg

# A site that the user gives is the file's own if it lies this near.
SAME_SITE_DEG = 0.02
_LOCAL_CLOCKS = (clocks.LOCAL, clocks.SUNDIAL, "LMT")
_OF_A_SITE = frozenset(column.name for column in places.SITE_COLUMNS)


@dataclass(frozen=True)
class Plan:
    """The rows and columns to audit, and the reason why each other heading is `set_aside`."""

    entries: Entries
    columns: Sequence[AuditedColumn]
    set_aside: Mapping[str, str]


def plan_audit(source: Source, given: Given, settings: Settings) -> Plan:
    """Return each column with its quantity, frame and instant. Refuses a file that has none."""
    table, observer = source.table, _observer(source.table, given.site)
    entries = _entries(source, given)
    evaluators = {
        name: TheoryEvaluator(replace(SUBJECTS[name], observer=observer), settings)
        for name in {each.table for each in source.claims.values()}
    }
    columns, set_aside = [], dict(table.set_aside)
    for key, claim in source.claims.items():
        column, evaluator = table.columns[key], evaluators[claim.table]
        if column.centre not in ("", "topocentric" if observer.site else "geocentric"):
            set_aside[column.heading] = f"it is {column.centre}"
        elif claim.name in _OF_A_SITE and not observer.site:
            set_aside[column.heading] = "it needs a site, from --latitude and --longitude"
        else:
            instant = _time_convention(source, column, evaluator.subject, entries, given)
            on_page = source.page.columns[column.position]
            audited = AuditedColumn(column, on_page, claim.name, evaluator, instant)
            columns.append(_in_its_frame(audited) if claim.name in FRAMED else _as_lit(audited))
    if all(each.evaluator.subject.table is not source.subject.table for each in columns):
        raise _nothing_to_audit(source, set_aside)
    return Plan(entries, columns, set_aside)


def site_name(site: Site) -> str:
    """Return a site as in "33.76°N 84.41°W"."""
    north_deg, east_deg = round(float(site.latitude_deg), 4), round(float(site.longitude_deg), 4)
    latitude = f"{abs(north_deg):g}°{'S' if north_deg < 0 else 'N'}"
    return f"{latitude} {abs(east_deg):.7g}°{'W' if east_deg < 0 else 'E'}"


def _observer(table: UserTable, given: Site | None) -> Observer:
    """Return where the table is seen from: the site that it states, or else the `given` one."""
    centre, stated = table.centre, None
    if centre not in ("", "geocentric", "topocentric"):
        raise AlmanacError(f"{table.path} is {centre}. Give geocentric or topocentric values.")
    if table.site and centre != "geocentric":
        stated = Site(table.site.latitude_deg, table.site.longitude_deg, table.site.height_m or 0)
    if given and (centre == "geocentric" or (stated and not _is_near(stated, given))):
        where = f"seen from {site_name(stated)}" if stated else "geocentric"
        raise AlmanacError(f"{table.path} says that it is {where}. Leave out the site’s options.")
    refracted = centre != "geocentric" and any(each.is_refracted for each in table.columns.values())
    if not (stated or given) and (centre == "topocentric" or refracted):
        raise AlmanacError(
            f"{table.path} is topocentric, but does not say where its site is. "
            "Give --latitude and --longitude, or --place."
        )
    equinox_deg = places.HORIZONS_EQUINOX_DEG if horizons.is_horizons(table.raw) else 0
    return Observer(stated or given, refracted, equinox_deg)


def _is_near(first: Site, second: Site) -> bool:
    east_deg = float(wrap_deg(first.longitude_deg - second.longitude_deg))
    north_deg = float(first.latitude_deg - second.latitude_deg)
    return max(abs(east_deg), abs(north_deg)) < SAME_SITE_DEG


def _is_meridian_time(source: Source, given: Given) -> bool:
    """Return whether the file's "local time" is that of the meridian of its noon."""
    has_noon = "noon" in (given.at or "") or bool(source.page.title.instant)
    return has_noon and source.dates.zone in _LOCAL_CLOCKS


def _entries(source: Source, given: Given) -> Entries:
    """Return each row's date and body. A zone's times are turned into UT."""
    table = source.table
    table.require("date")
    if _is_meridian_time(source, given):
        written_jd = julian_date(table.dates("date", "time"))
    else:
        written_jd = julian_date(table.moments("date", "time", given.longitude_deg or None))
    is_early = written_jd < new_year_jd(FIRST_YEAR)
    is_late = written_jd >= new_year_jd(LAST_YEAR + 1) + 1
    table.refuse("date", is_early | is_late, f"DE440 allows only {FIRST_YEAR} to {LAST_YEAR}")
    bodies = source.bodies()
    years = np.empty(len(table), int)
    for name in np.unique(bodies):
        years[bodies == name] = volume_years(written_jd[bodies == name])
    return Entries(table.rows, written_jd, years, bodies)


def _time_convention(
    source: Source, column: UserColumn, subject: Subject, entries: Entries, given: Given
) -> TimeConvention:
    """Return the instants that the file states for a column, or else the given ones."""
    path = source.table.path
    if given.astronomical_day and horizons.is_horizons(source.table.raw):
        raise AlmanacError(f"{path} counts civil days. Leave out --astronomical-day.")
    timed = bool((entries.written_jd % 1 != 0.5).any())
    clock = source.dates
    scale = "" if _is_meridian_time(source, given) else clock.time_scale
    hours_h = () if timed and not clock.zone else (clocks.hour_in(column.heading), clock.hour_h)
    hour_h = next((each for each in hours_h if each is not None), None)
    asked = TimeConvention(
        given.at or subject.at, given.longitude_deg, given.astronomical_day, timed
    )
    instant, year = source.own_instant(column), int(entries.years[0])
    on_page = with_page_instant(source.page, instant, asked, scale, year, is_chosen=bool(given.at))
    if scale and given.at and _contradicts(on_page, scale, hour_h):
        raise AlmanacError(
            f"{path} gives its times in {scale}, in {clock.sources['clock']}, and --at "
            f"{on_page.at} contradicts that. Leave out --at, or give --time-scale."
        )
    if not scale or on_page.is_local:
        return replace(on_page, is_stated=bool(scale) or on_page.at != asked.at)
    if subject.local and scale == "UTC":
        # Tables of sidereal time take the clock's reading for UT1, since they cannot foresee it.
        scale = "UT"
    at = "0h-tt" if scale == "TT" else "0h-ut"
    return replace(on_page, at=at, scale=scale, hour_h=hour_h or 0, is_stated=True)


def _contradicts(asked: TimeConvention, scale: str, hour_h: float | None) -> bool:
    """Return whether the instant of the user's `--at` cannot be the one that the file states."""
    if not asked.is_local:
        return (asked.at == "0h-tt") != (scale == "TT")
    if not asked.timed and hour_h is None:
        return False  # The dates alone are in that scale, and each row may be for its noon.
    is_greenwich = asked.at == "mean-noon" and not asked.longitude_deg
    noon_h = 0 if asked.astronomical_day else 12
    return scale == "TT" or not is_greenwich or hour_h not in (None, noon_h)


def _in_its_frame(column: AuditedColumn) -> AuditedColumn:
    """Return a coordinate under its stated frame's name, with the frames that are still open."""
    coordinate, named = FRAMED[column.name]
    frame = column.source.frame or named
    if column.name == SOLAR_LONGITUDE and frame in places.OF_J2000:
        frame = J2000
    open_frames: Sequence[str] = ()
    if frame == J2000 and not column.source.is_astrometric:
        open_frames = places.OF_J2000
    elif frame == APPARENT and not column.source.frame:
        open_frames = places.FRAMES
    return replace(column, name=framed_name(coordinate, frame), open_frames=open_frames)


def _as_lit(column: AuditedColumn) -> AuditedColumn:
    """Return a phase or fraction that is marked % as a percentage lit, and others unchanged."""
    source = column.source
    if column.name not in ("phase_deg", "illuminated_fraction"):
        return column
    if source.unit != "%" and not any(cell.endswith("%") for cell in source.cells):
        return column
    cells = [cell.removesuffix("%").rstrip() for cell in source.cells]
    source = replace(source, unit="%", cells=cells)
    return replace(column, source=source, name="illuminated_fraction")


def _nothing_to_audit(source: Source, set_aside: Mapping[str, str]) -> AlmanacError:
    table, subject = source.table, source.subject
    for heading, reason in set_aside.items():
        return AlmanacError(f"{table.path}: the column {quoted(heading)} cannot be used: {reason}.")
    others = f"{listed(table.ignored)} " if table.ignored else ""
    return AlmanacError(
        f"{table.path} has no values for the table {subject.table.name}. {others}"
        f"Give --column THEIRS=OURS, where ours is one of {', '.join(subject.own_names)}."
    )
