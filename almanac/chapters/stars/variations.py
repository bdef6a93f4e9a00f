"""The pages of the stars' annual and secular variations.

They are a table of their own, so that an editor can print the mean places without them.
"""

from collections.abc import Iterator

from almanac.chapters.common import columns as c
from almanac.chapters.stars import places
from almanac.edition.model import Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.year import Sky

_TITLE = N_("Annual and secular variations of the mean places")
VARIATIONS = Table(
    "star-variations",
    _TITLE,
    ("hip",),
    (*places.STAR_AND_EPOCH, *places.VARIATIONS, places.NOTE, places.PROPER_NAME),
    (
        View(
            _TITLE,
            places.MEAN,
            f"designation note proper_name {c.names(places.VARIATIONS)}",
            (
                N_(
                    "In *t* years a mean place changes by *t* (*v* + *st*/200), where *v* is the"
                    " annual variation and *s* the secular. Beyond 80° of declination this holds"
                    " for a few years only."
                ),
                N_("The same is true of a star that moves in an orbit, which is marked †."),
            ),
            across=2,
        ),
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    yield fill(VARIATIONS, places.mean_rows(sky, places.in_order(sky)))
