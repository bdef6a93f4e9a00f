"""The year's meteor showers: when each peaks, and the prospects for it at the site."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import civil_dates
from almanac.chapters.common.setup import site_of
from almanac.edition import format as f
from almanac.edition.model import Column, Rows, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.discs import illuminated_fraction
from almanac.sky.horizon import TopocentricBody
from almanac.sky.showers import SHOWERS, Night, Return, best_night, returns
from almanac.sky.year import Sky

# A radiant below this gives about a third of the zenithal rate, at most.
LOW_RADIANT_DEG = 20
# The fractions lit from which the Moon hides the faint meteors, and most of them.
TROUBLESOME_MOON, BRIGHT_MOON = 0.25, 0.6
LEAST_MOONLESS_MINUTES = 60

PROSPECTS = {
    "good": N_("Dark sky"),
    "before-moonrise": N_("Watch before moonrise"),
    "after-moonset": N_("Watch after moonset"),
    "some-moonlight": N_("Some moonlight"),
    "moonlit": N_("Bright moonlight"),
    "low": N_("Radiant low"),
    "below": N_("Radiant not up"),
    "no-darkness": N_("Sky too light"),
}
_ACTIVE, _RADIANT, _BEST = N_("Active"), N_("Radiant"), N_("Radiant at its highest")
_FIRST_DAY = N_("The first day on which the shower is active.")
_LAST_DAY = N_("The last day on which the shower is active.")
_PLACE = N_("Of the radiant at the peak, for J2000.")
COLUMNS = (
    Column("code", N_("Code"), "", f.TEXT, N_("The shower’s three letters in the IAU’s list.")),
    Column(
        "name",
        N_("Shower"),
        "",
        f.TEXT,
        N_("The shower’s name."),
        labels={shower.title: shower.title for shower in SHOWERS},
    ),
    Column(
        "longitude_j2000_deg",
        N_("Solar longitude"),
        "deg",
        f.decimal(2, "°"),
        N_("The Sun’s geometric longitude at the peak, on the ecliptic and equinox of J2000."),
    ),
    c.JD_TT,
    c.TIME.but(heading=N_("Peak")),
    # As two numbers, since a date in the year before would put a year in every row.
    Column("start_month", N_("First day"), "", f.MONTH, _FIRST_DAY, _ACTIVE),
    Column("start_day", "", "", f.INTEGER, _FIRST_DAY, _ACTIVE),
    Column("end_month", N_("Last day"), "", f.MONTH, _LAST_DAY, _ACTIVE),
    Column("end_day", "", "", f.INTEGER, _LAST_DAY, _ACTIVE),
    Column(
        "zhr",
        N_("ZHR"),
        "",
        f.INTEGER,
        N_(
            "Zenithal hourly rate: the meteors that one observer would count in an hour at the"
            " peak, under a perfect sky with the radiant overhead."
        ),
    ),
    Column(
        "speed_km_s",
        N_("Speed"),
        "km/s",
        f.decimal(0, "km/s"),
        N_("Of the meteors as they enter the atmosphere."),
    ),
    Column("ra_deg", N_("RA"), "deg", f.hours(1, "h"), _PLACE, _RADIANT),
    Column("dec_deg", N_("Dec."), "deg", f.decimal(0, "°", signed=True), _PLACE, _RADIANT),
    c.JD_TT.but(name="best_jd_tt"),
    c.TIME.but(
        name="best_time",
        group=_BEST,
        definition=N_(
            "When the radiant is highest in the dark hours of the night nearest the peak."
        ),
    ),
    Column(
        "radiant_altitude_deg",
        N_("Altitude"),
        "deg",
        f.decimal(0, "°"),
        N_("Of the radiant at that time, without refraction."),
        _BEST,
    ),
    Column(
        "moon_altitude_deg",
        N_("Altitude"),
        "deg",
        f.decimal(0, "°", signed=True),
        N_("Of the Moon’s centre at that time, without refraction."),
        N_("Moon"),
    ),
    Column(
        "moon_fraction",
        N_("Lit"),
        "",
        f.decimal(0, "%", scale=100),
        N_("The share of the Moon’s disc that is in sunlight then, or else at the peak."),
        N_("Moon"),
    ),
    Column(
        "prospects",
        N_("Prospects"),
        "",
        f.TEXT,
        N_("What the twilight, the radiant’s height and the Moon allow on that night."),
        labels=PROSPECTS,
    ),
)
METEOR_SHOWERS = Table(
    "meteor-showers",
    N_("Meteor showers"),
    ("code", "jd_tt"),
    COLUMNS,
    (
        View(
            N_("Meteor showers"),
            N_("Times in {zone} · Radiants for J2000"),
            "name time zhr start_month start_day end_month end_day ra_deg dec_deg",
            (
                N_(
                    "ZHR is the hourly rate under a perfect sky with the radiant overhead. The"
                    " figures are the International Meteor Organization’s for the present day."
                ),
            ),
        ),
        View(
            N_("The best night for each shower"),
            c.AT_SITE,
            "name best_time radiant_altitude_deg moon_fraction moon_altitude_deg prospects",
        ),
    ),
)


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the year's showers in the order of their peaks."""
    moon = TopocentricBody(sky, site_of(settings), "moon")
    rows = ({**_shower(sky, each, settings), **_at_site(moon, each)} for each in returns(sky))
    yield fill(METEOR_SHOWERS, *rows)


def _shower(sky: Sky, each: Return, settings: Settings) -> Rows:
    shower = each.shower
    start, end = civil_dates(sky, np.array([each.start_jd, each.end_jd]), settings).tolist()
    return {
        **shower._asdict(),
        **c.instants(sky, np.array([each.peak_jd])),
        "name": shower.title,
        "longitude_j2000_deg": shower.peak_deg,
        "start_month": start.month,
        "start_day": start.day,
        "end_month": end.month,
        "end_day": end.day,
    }


def _at_site(moon: TopocentricBody, each: Return) -> Rows:
    """Return the columns of the best night. A shower that cannot be watched has no best time."""
    sky = moon.sky
    night = best_night(sky, moon.site, each)
    if night is None or night.radiant_altitude_deg.max() <= moon.site.skyline_deg:
        return {
            "best_jd_tt": np.nan,
            "best_time": np.datetime64("NaT", "s"),
            "radiant_altitude_deg": np.nan,
            "moon_altitude_deg": np.nan,
            "moon_fraction": illuminated_fraction(sky, "moon", np.array([each.peak_jd])),
            "prospects": "no-darkness" if night is None else "below",
        }
    best_jd = np.array([night.best_jd])
    fraction = float(illuminated_fraction(sky, "moon", best_jd)[0])
    return {
        "best_jd_tt": best_jd,
        "best_time": sky.clock.time(best_jd),
        "radiant_altitude_deg": night.radiant_altitude_deg.max(),
        "moon_altitude_deg": moon.centre_altitude_deg(best_jd),
        "moon_fraction": fraction,
        "prospects": _prospects(moon, night, fraction),
    }


def _prospects(moon: TopocentricBody, night: Night, fraction: float) -> str:
    """Return the key of `PROSPECTS` for a night on which the radiant is up."""
    is_high = night.radiant_altitude_deg >= LOW_RADIANT_DEG
    if not is_high.any():
        return "low"
    # The Moon lights the sky from behind a hill too, so the site's skyline does not count.
    is_moonless = moon.altitude_deg(night.jd_tt) < moon.sea_level_deg
    if fraction < TROUBLESOME_MOON or is_moonless[night.radiant_altitude_deg.argmax()]:
        return "good"
    moonless_jd = night.jd_tt[is_high & is_moonless]
    if len(moonless_jd) >= LEAST_MOONLESS_MINUTES:
        return "before-moonrise" if np.median(moonless_jd) < night.best_jd else "after-moonset"
    return "some-moonlight" if fraction < BRIGHT_MOON else "moonlit"
