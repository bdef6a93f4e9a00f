"""What finder charts are drawn from: each body's track in its best season, and the stars there."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.finder.stars import lines_around, stars_around
from almanac.chapters.common.setup import orbits_of, skyline_deg
from almanac.chapters.definition import FigureEntry, TableEntry, deferred
from almanac.chapters.stars import places as star_columns
from almanac.edition import format as f
from almanac.edition.model import Column, Table, fill
from almanac.i18n import N_
from almanac.publish.document import Block
from almanac.settings import Settings
from almanac.sky import constellations
from almanac.sky.bodies import ASTEROIDS, BODIES
from almanac.sky.magnitudes import magnitude
from almanac.sky.modern import Modern
from almanac.sky.search import find_multiples
from almanac.sky.theory import Frame
from almanac.sky.time import calendar_date, julian_date
from almanac.sky.year import Sky
from almanac.vectors import Array, angles_deg, length, separation_deg

# A slow body is charted whenever it is this far from the Sun.
LEAST_ELONGATION_DEG = 40
# An asteroid is charted for at least so long on either side of its best day, within the year.
HALF_SEASON_D = 58
# A comet or a near-Earth asteroid is charted when it is this far from the Sun and no swifter than
# this, for a track of at most this length.
LEAST_COMET_ELONGATION_DEG, SWIFTEST_DEG_D, LONGEST_TRACK_DEG = 20, 8, 45
# Only a comet stays brighter than this for the whole of its chart.
BRILLIANT_MAGNITUDE = 5
# The Sun's altitude at the end of nautical twilight.
DARK_DEG = -12

RA = Column(
    "ra_j2000_deg",
    N_("R.A. (J2000)"),
    "deg",
    f.hours(1, "h m"),
    N_("Astrometric right ascension: from the equinox of J2000, and without aberration."),
)
DEC = Column(
    "dec_j2000_deg",
    N_("Dec. (J2000)"),
    "deg",
    f.parts("° ′", signed=True),
    N_("Astrometric declination: from the equator of J2000, and without aberration."),
)
MAGNITUDE = Column("magnitude", N_("Mag."), "mag", f.decimal(1), N_("Visual magnitude."))
CONSTELLATION = Column(
    "constellation",
    N_("Constellation"),
    "",
    f.TEXT,
    N_("The constellation in which the body stands; in the data, the IAU’s three letters."),
    labels=constellations.NAMES,
)
ALTITUDE = c.ALTITUDE.but(
    format=f.decimal(0, "°"),
    definition=N_("Of the body as it crosses the site’s meridian, without refraction."),
)
_SIGHT = Column(
    "sight",
    N_("From the site"),
    "",
    f.TEXT,
    N_("Whether the body rises that day, and whether the Sun then sinks 12° below the horizon."),
    labels={
        "dark": N_("It then climbs to {altitude_deg} here."),
        "twilight": N_("It then climbs to {altitude_deg} here, but the sky does not get dark."),
        "hidden": N_("It does not then rise here."),
    },
)
_PATH = (
    c.DATE,
    c.DAY_JD_TT,
    RA,
    DEC,
    CONSTELLATION,
    MAGNITUDE,
    ALTITUDE,
    _SIGHT,
    Column(
        "opposition_jd_ut1",
        N_("Opposition"),
        "d",
        f.decimal(5),
        N_("The Julian date in UT1 of the year’s opposition, if there is one."),
    ),
)
_STAR = (star_columns.HIP, star_columns.DESIGNATION, star_columns.PROPER_NAME, MAGNITUDE, RA, DEC)
_LINE = (
    Column("line", N_("Line"), "", f.INTEGER, N_("Counts the lines.")),
    *(each.but(name=f"{end}_{each.name}") for end in ("start", "end") for each in (RA, DEC)),
)


def entries(
    prefix: str,
    bodies: tuple[str, ...],
    description: str,
    listing: str = "",
    with_orbits: bool = False,
) -> tuple[FigureEntry | TableEntry, ...]:
    """Return a chapter's entries for the figure `PREFIX-finders` and the tables behind it.

    A body's chart stands before its part of the table named `listing`, if that is printed.
    `with_orbits` adds the bodies of `--orbits`.
    """
    body = c.BODY.but(labels={name: BODIES[name].title for name in bodies})
    declared = (
        Table(
            f"{prefix}-tracks", N_("Tracks of the finder charts"), ("body", "date"), (body, *_PATH)
        ),
        Table(f"{prefix}-stars", N_("Stars of the finder charts"), ("body", "hip"), (body, *_STAR)),
        Table(
            f"{prefix}-lines",
            N_("Constellation lines of the finder charts"),
            ("body", "line"),
            (body, *_LINE),
        ),
    )
    needs = tuple(table.name for table in declared)
    charts: Callable[..., Iterable[Block]] = deferred("common.finder.figures:finder_charts")
    make = partial(charts, needs, listing)
    compute = partial(_tables, declared, bodies, with_orbits)
    return (
        FigureEntry(f"{prefix}-finders", needs, make, description=description),
        *(TableEntry(table, compute) for table in declared),
    )


def among_stars(sky: Sky, body: str, frame: Frame) -> dict[str, Array]:
    """Return the columns of a body's place in a star atlas, and its magnitude."""
    assert isinstance(sky.theory, Modern)
    ra_deg, dec_deg = angles_deg(sky.theory.astrometric(body, frame.jd_tt))
    return {
        "ra_j2000_deg": ra_deg,
        "dec_j2000_deg": dec_deg,
        "constellation": constellations.constellation_of(ra_deg, dec_deg),
        "magnitude": magnitude(sky.theory, body, frame),
    }


def from_site(sky: Sky, body: str, jd_tt: Array, settings: Settings) -> dict[str, Array]:
    """Return the columns of how high a body gets on some days, and whether the sky gets dark."""
    altitude_deg = 90 - abs(settings.latitude - sky.track(body).dec_deg(jd_tt))
    midnight_sun_deg = abs(settings.latitude + sky.track("sun").dec_deg(jd_tt)) - 90
    sight = np.where(midnight_sun_deg < DARK_DEG, "dark", "twilight")
    is_hidden = altitude_deg < skyline_deg(settings)
    return {"altitude_deg": altitude_deg, "sight": np.where(is_hidden, "hidden", sight)}


def _tables(
    declared: tuple[Table, ...],
    bodies: tuple[str, ...],
    with_orbits: bool,
    sky: Sky,
    settings: Settings,
) -> Iterator[Table]:
    tracks_table, stars_table, lines_table = declared
    bodies += tuple(orbits_of(sky)) if with_orbits else ()
    tracks = {body: _track(sky, body, settings) for body in bodies}
    yield fill(tracks_table, *tracks.values())
    paths = {body: (rows["ra_j2000_deg"], rows["dec_j2000_deg"]) for body, rows in tracks.items()}
    brilliant = [
        body for body, rows in tracks.items() if (rows["magnitude"] < BRILLIANT_MAGNITUDE).all()
    ]
    yield fill(stars_table, *stars_around(paths, sky.middle_jd, brilliant))
    yield fill(lines_table, *lines_around(paths))


def _track(sky: Sky, body: str, settings: Settings) -> dict[str, Array]:
    if body in BODIES or orbits_of(sky)[body].moves_like_planet:
        aligned_jd, lead_deg = find_multiples(partial(sky.lead_deg, body), sky.grid(4), 180)
        opposition_jd = aligned_jd[(lead_deg == 180) & sky.in_year(aligned_jd)]
        frame = sky.frame(_season_jd(sky, body, opposition_jd))
    else:
        opposition_jd, frame = np.zeros(0), sky.frame(_brightest_days_jd(sky, body))
    return {
        **c.daily(frame),
        **among_stars(sky, body, frame),
        **from_site(sky, body, frame.jd_tt, settings),
        "body": np.array(body),
        "opposition_jd_ut1": np.append(sky.clock.ut1(opposition_jd), np.nan)[0],
    }


def _season_jd(sky: Sky, body: str, opposition_jd: Array) -> Array:
    """Return the days of the year on which a body is charted."""
    days = sky.days.jd_tt
    elongation_deg = sky.elongation_deg(body, days)
    if body in BODIES and body not in ASTEROIDS:
        return np.asarray(days[elongation_deg >= LEAST_ELONGATION_DEG])
    best_jd = opposition_jd[0] if len(opposition_jd) else days[elongation_deg.argmax()]
    # The track begins and ends on the 1st of a month, so that both its ends are dated.
    firsts_jd = julian_date(np.unique(calendar_date(days).astype("datetime64[M]")))
    first_jd = firsts_jd[firsts_jd <= best_jd - HALF_SEASON_D].max(initial=days[0])
    last_jd = firsts_jd[firsts_jd >= best_jd + HALF_SEASON_D].min(initial=days[-1])
    return np.asarray(days[(days >= first_jd) & (days <= last_jd)])


def _brightest_days_jd(sky: Sky, body: str) -> Array:
    """Return the days around a comet's brightest in a dark sky, as many as one chart can hold."""
    days = sky.days.jd_tt
    places = sky.mean_track(body).vector(days)
    steps_deg = separation_deg(places[:, :-1], places[:, 1:])
    elongation_deg = sky.elongation_deg(body, days)
    is_clear = elongation_deg >= min(LEAST_COMET_ELONGATION_DEG, np.median(elongation_deg))
    # Each step runs from one day to the next.
    is_charted = is_clear[:-1] & is_clear[1:] & (steps_deg <= SWIFTEST_DEG_D)
    magnitudes = magnitude(sky.theory, body, sky.days)
    # With no magnitude, the nearest day is the best.
    faintness = np.where(np.isnan(magnitudes), length(places), magnitudes)[:-1]
    first = last = int(np.where(is_charted, faintness, np.inf).argmin())
    while (
        last - first < 2 * HALF_SEASON_D and steps_deg[first : last + 1].sum() < LONGEST_TRACK_DEG
    ):
        beside = [each for each in (first - 1, last + 1) if 0 <= each < len(steps_deg)]
        beside = [each for each in beside if is_charted[each]]
        if not beside:
            break
        step = min(beside, key=faintness.__getitem__)
        first, last = min(first, step), max(last, step)
    return days[first : last + 2]
