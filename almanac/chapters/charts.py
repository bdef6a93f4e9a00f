"""The background of the star charts, stored so that pages can be made from the data alone."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.stars import HIP, MAGNITUDE, PROPER_NAME
from almanac.edition import format as f
from almanac.edition.model import Column, Table, fill
from almanac.i18n import N_
from almanac.sky.catalogue import shipped
from almanac.sky.vectors import Array, angles_deg, direction, product, rotate
from almanac.sky.year import Sky

_LONGITUDE = Column(
    "longitude_deg",
    N_("Longitude"),
    "deg",
    f.circle(3, "°"),
    N_("Ecliptic longitude at the mean epoch, without proper motion."),
)
_LATITUDE = Column(
    "latitude_deg",
    N_("Latitude"),
    "deg",
    f.decimal(3, "°", signed=True),
    N_("Ecliptic latitude at the mean epoch, without proper motion."),
)
CHART_STARS = Table(
    "chart-stars",
    N_("Stars of the charts"),
    ("hip",),
    (HIP, PROPER_NAME, MAGNITUDE, _LONGITUDE, _LATITUDE),
)
CHART_LINES = Table(
    "chart-lines",
    N_("Constellation lines of the charts"),
    ("line",),
    (
        Column("line", N_("Line"), "", f.INTEGER, N_("Counts the lines.")),
        Column(
            "constellation",
            N_("Constellation"),
            "",
            f.TEXT,
            N_("The constellation’s abbreviation."),
        ),
        *(
            column.but(name=f"{end}_{column.name}")
            for end in ("start", "end")
            for column in (_LONGITUDE, _LATITUDE)
        ),
    ),
)


def tables(sky: Sky) -> Iterator[Table]:
    frame = sky.theory.frame(np.array([sky.epoch_jd]))
    to_ecliptic = product(frame.to_ecliptic, frame.to_true)

    def ecliptic(prefix: str, ra_deg: Array, dec_deg: Array) -> dict[str, Array]:
        place = rotate(to_ecliptic, direction(ra_deg.astype(float), dec_deg.astype(float)))
        longitude_deg, latitude_deg = np.round(angles_deg(place), 3)
        return {f"{prefix}longitude_deg": longitude_deg, f"{prefix}latitude_deg": latitude_deg}

    stars, lines = shipped("chart-stars.csv"), shipped("chart-lines.csv")
    places = ecliptic("", stars["ra_deg"], stars["dec_deg"])
    yield fill(CHART_STARS, stars | places | {"proper_name": stars["name"]})
    starts = ecliptic("start_", lines["ra1_deg"], lines["dec1_deg"])
    ends = ecliptic("end_", lines["ra2_deg"], lines["dec2_deg"])
    yield fill(CHART_LINES, lines | starts | ends | {"line": np.arange(len(lines["ra1_deg"])) + 1})
