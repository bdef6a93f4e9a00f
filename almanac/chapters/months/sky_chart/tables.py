"""What the monthly charts of the sky draw, stored so that pages can be made from the data alone."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns, star_charts
from almanac.chapters.common.setup import site_of
from almanac.chapters.months.sky_chart.hours import chart_rows
from almanac.chapters.planets.daily import MAGNITUDE as PLANET_MAGNITUDE
from almanac.chapters.stars.places import HIP, MAGNITUDE, PROPER_NAME
from almanac.edition import format as formats
from almanac.edition.model import Column, Table, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.bodies import PLANETS
from almanac.sky.catalogue import chart_stars, shipped
from almanac.sky.horizon import TopocentricBody
from almanac.sky.magnitudes import magnitude
from almanac.sky.year import Sky
from almanac.vectors import Array, direction

FAINTEST = 5.0
# A star is a corner of a constellation's figure if a line ends this near to it.
CORNER_DEG = 0.05

_EQUATORIAL = star_charts.PLACE[2:]
_RANK = Column("rank", N_("Rank"), "", formats.INTEGER, N_("The lower, the sooner it is named."))
_SAME_SKY = N_("When the stars stand as on the chart, on the month’s first or last day.")

CHARTS = Table(
    "sky-charts",
    N_("Hours of the sky charts"),
    ("month",),
    (
        columns.MONTH,
        columns.JD_TT,
        columns.TIME,
        columns.JD_TT.but(name="first_jd_tt"),
        columns.TIME.but(name="first_time", heading=N_("First day"), definition=_SAME_SKY),
        columns.JD_TT.but(name="last_jd_tt"),
        columns.TIME.but(name="last_time", heading=N_("Last day"), definition=_SAME_SKY),
        Column(
            "sidereal_time_deg",
            N_("Sidereal time"),
            "deg",
            formats.hours(0),
            N_("Local apparent sidereal time."),
        ),
        columns.LATITUDE.but(definition=N_("The site’s geodetic latitude.")),
        columns.SKYLINE,
        Column(
            "obliquity_deg",
            N_("Obliquity"),
            "deg",
            formats.decimal(3, "°"),
            N_("The angle between the ecliptic and the true equator."),
        ),
        columns.ALTITUDE.but(name="sun_altitude_deg", heading=N_("Sun’s altitude")),
        Column(
            "darkness",
            N_("Sky"),
            "",
            formats.TEXT,
            N_("Whether the Sun is 12° down, 6° down, below the horizon or above it."),
            labels={
                "dark": N_("Dark"),
                "twilight": N_("Twilight all night"),
                "bright": N_("Too bright for stars"),
                "day": N_("Midnight Sun: no stars"),
            },
        ),
    ),
)
CHART_PLANETS = Table(
    "sky-chart-planets",
    N_("Planets of the sky charts"),
    ("body", "month"),
    (
        columns.PLANET,
        columns.MONTH,
        columns.JD_TT,
        columns.RA,
        columns.DEC,
        columns.ALTITUDE,
        columns.AZIMUTH,
        PLANET_MAGNITUDE,
    ),
)
STARS = Table(
    "sky-chart-stars",
    N_("Stars of the sky charts"),
    ("hip",),
    (
        HIP,
        # Everyone knows it by its letter, and its name is long for so crowded a field.
        PROPER_NAME.but(labels={**PROPER_NAME.labels, "Rigil Kentaurus": N_("α Cen")}),
        MAGNITUDE,
        *_EQUATORIAL,
    ),
)
LINES = Table(
    "sky-chart-lines",
    N_("Constellation lines of the sky charts"),
    ("line",),
    (
        star_charts.CHART_LINES.column("line"),
        star_charts.CONSTELLATION,
        _RANK,
        *(
            column.but(name=f"{end}_{column.name}")
            for end in ("start", "end")
            for column in (HIP, *_EQUATORIAL)
        ),
    ),
)
OBJECTS = Table(
    "sky-chart-objects",
    N_("Clusters, nebulae and galaxies of the sky charts"),
    ("name",),
    (
        Column(
            "name",
            N_("Name"),
            "",
            formats.TEXT,
            N_("The object’s usual name, or its number in a catalogue."),
            labels={
                "Pleiades": N_("Pleiades"),
                "Double Cluster": N_("Double Cluster"),
                "LMC": N_("LMC"),
                "SMC": N_("SMC"),
            },
        ),
        Column(
            "kind",
            N_("Kind"),
            "",
            formats.TEXT,
            N_("What kind of object it is."),
            labels={
                "galaxy": N_("Galaxy"),
                "nebula": N_("Nebula"),
                "open-cluster": N_("Open cluster"),
                "globular-cluster": N_("Globular cluster"),
            },
        ),
        _RANK,
        *_EQUATORIAL,
    ),
)
TABLES = (CHARTS, CHART_PLANETS, STARS, LINES, OBJECTS)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield each of `TABLES`, filled."""
    charts = fill(CHARTS, chart_rows(sky, settings))
    yield charts
    yield fill(CHART_PLANETS, *(_planet_rows(sky, body, charts, settings) for body in PLANETS))

    stars, lines = chart_stars(), shipped("chart-lines.csv")
    starts = _hip_at(stars, lines["ra1_deg"], lines["dec1_deg"])
    ends = _hip_at(stars, lines["ra2_deg"], lines["dec2_deg"])
    is_kept = (stars["magnitude"] <= FAINTEST) | np.isin(stars["hip"], [starts, ends])
    stars = {name: values[is_kept] for name, values in stars.items()}
    places = star_charts.places_of_date(sky, stars["ra_deg"], stars["dec_deg"])
    yield fill(STARS, stars | places | {"proper_name": stars["name"]})
    yield fill(
        LINES, star_charts.lines_of_date(sky, lines) | {"start_hip": starts, "end_hip": ends}
    )

    objects = shipped("chart-objects.csv")
    places = star_charts.places_of_date(sky, objects["ra_deg"], objects["dec_deg"])
    yield fill(OBJECTS, objects | places | {"rank": np.arange(len(objects["name"])) + 1})


def _planet_rows(sky: Sky, body: str, charts: Table, settings: Settings) -> dict[str, Array]:
    planet = TopocentricBody(sky, site_of(settings), body)
    frame = sky.frame(charts["jd_tt"])
    return {
        **columns.place(sky.theory, body, frame),
        "body": np.array(body),
        "month": charts["month"],
        "altitude_deg": planet.centre_altitude_deg(frame.jd_tt),
        "azimuth_deg": planet.azimuth_deg(frame.jd_tt),
        "magnitude": magnitude(sky.theory, body, frame),
    }


def _hip_at(stars: dict[str, Array], ra_deg: Array, dec_deg: Array) -> Array:
    """Return the number of the brightest star at each place, or 0 if there is none."""
    order = np.argsort(stars["magnitude"], kind="stable")
    known = direction(stars["ra_deg"][order], stars["dec_deg"][order])
    cosines = direction(ra_deg.astype(float), dec_deg.astype(float)).T @ known
    is_there = cosines > np.cos(np.radians(CORNER_DEG))
    return np.where(is_there.any(axis=1), stars["hip"][order][is_there.argmax(axis=1)], 0)
