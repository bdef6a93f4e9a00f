"""The stars' constants in the British Association's notation and in Airy's."""

from collections.abc import Iterator

from almanac.chapters.common import columns as c
from almanac.chapters.stars import places
from almanac.edition import format as f
from almanac.edition.model import Column, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.catalogue import Catalogue
from almanac.sky.day_numbers import airy_constants, annual_precession, british_constants
from almanac.sky.stars import mean_places
from almanac.sky.year import Sky
from almanac.vectors import Array


def _in_ra(letter: str, unit: str, printed: f.Format, definition: str) -> Column:
    return Column(letter, f"*{letter}*", unit, printed, definition, places.FOR_RA)


def _in_dec(letter: str, unit: str, printed: f.Format, definition: str) -> Column:
    return Column(f"{letter}_prime", f"*{letter}*′", unit, printed, definition, places.FOR_DEC)


def _signed(decimals: int) -> f.Format:
    return f.decimal(decimals, signed=True)


BRITISH_COLUMNS = (
    _in_ra("a", "s/arcsec", _signed(5), N_("Aberration: Bessel’s *c*.")),
    _in_ra("b", "s/arcsec", _signed(5), N_("Aberration: Bessel’s *d*.")),
    _in_ra("c", "s/yr", _signed(4), N_("Annual precession: Bessel’s *a* multiplied by *n*.")),
    _in_ra("d", "s/arcsec", _signed(5), N_("Nutation in obliquity: Bessel’s *b*.")),
    _in_dec("a", "", _signed(4), N_("Aberration: Bessel’s *c*′.")),
    _in_dec("b", "", _signed(4), N_("Aberration: Bessel’s *d*′.")),
    _in_dec(
        "c", "arcsec/yr", _signed(3), N_("Annual precession: Bessel’s *a*′ multiplied by *n*.")
    ),
    _in_dec("d", "", _signed(4), N_("Nutation in obliquity: Bessel’s *b*′.")),
)
AIRY_COLUMNS = (
    _in_ra("e", "", f.decimal(5), N_("*a* + 1.2")),
    _in_ra("f", "", f.decimal(5), N_("*b* + 1.2")),
    _in_ra("g", "", f.decimal(4), "*c* + 25"),
    _in_ra("h", "", f.decimal(5), N_("*d* + 1.2")),
    _in_ra("l", "", f.decimal(4), N_("210 − 25 (*e* + *f* + *h*) − 1.2 *g*")),
    _in_dec("e", "", f.decimal(4), N_("*a*′ + 1.2")),
    _in_dec("f", "", f.decimal(4), N_("*b*′ + 1.2")),
    _in_dec("g", "", f.decimal(3), "*c*′ + 25"),
    _in_dec("h", "", f.decimal(4), N_("*d*′ + 1.2")),
    _in_dec("l", "", f.decimal(3), N_("210 − 25 (*e*′ + *f*′ + *h*′) − 1.2 *g*′")),
)


def _table(name: str, title: str, columns: tuple[Column, ...], *notes: str) -> Table:
    view = View(title, places.MEAN, f"designation proper_name {c.names(columns)}", notes)
    stored = (*places.STAR_AND_EPOCH, *columns, places.PROPER_NAME)
    return Table(name, title, ("hip",), stored, (view,))


BRITISH = _table(
    "star-constants-british",
    N_("Star constants, British Association’s notation"),
    BRITISH_COLUMNS,
    N_(
        "These letters are not Bessel’s. With the British Association’s day numbers, *Aa* + *Bb* +"
        " *Cc* + *Dd* is in seconds of time; with primes, in seconds of arc."
    ),
)
AIRY = _table(
    "star-constants-airy",
    N_("Star constants, Airy’s notation"),
    AIRY_COLUMNS,
    N_(
        "With Airy’s day numbers, *Ee* + *Ff* + *Gg* + *Hh* + *L* + *l* − 300 is in seconds of"
        " time; with primes, in seconds of arc. Close to a pole a constant may be negative."
    ),
)


def notation_rows(sky: Sky, stars: Catalogue) -> dict[str, Array]:
    """Return the stars' constants in both notations, which have no letter in common."""
    mean = mean_places(sky.theory, stars, sky.epoch_jd)
    precession = annual_precession(sky.theory, sky.epoch_jd)
    in_ra, in_dec = british_constants(mean.ra_deg, mean.dec_deg, precession)
    values = [*in_ra, *in_dec, *airy_constants(in_ra), *airy_constants(in_dec)]
    names = c.names(BRITISH_COLUMNS + AIRY_COLUMNS).split()
    return places.mean_rows(sky, stars) | dict(zip(names, values, strict=True))


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    rows = notation_rows(sky, places.in_order(sky))
    yield fill(BRITISH, rows)
    yield fill(AIRY, rows)
