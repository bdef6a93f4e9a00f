"""The events that other chapters have already worked out for the site."""

from collections.abc import Iterator

import numpy as np

from almanac.chapters.months.event import Event, Tier
from almanac.chapters.months.watch import Watch
from almanac.chapters.observing.meteors import TROUBLESOME_MOON
from almanac.chapters.phenomena.diary import STARS
from almanac.edition.model import Table, take
from almanac.sky.catalogue import zodiacal_stars
from almanac.vectors import Array, direction, separation_deg

# A penumbral eclipse that covers less of the Moon's diameter than this goes unnoticed.
NOTICED_PENUMBRA = 0.7
# Of the occultations that are worth watching, those of fainter stars are left to their own table.
FAINTEST_HIDDEN, FIRST_MAGNITUDE = 4.5, 1.5
# The Pleiades are the stars within this angle of Alcyone, whose Hipparcos number follows.
PLEIADES_RADIUS_DEG, ALCYONE = 1.0, 17702
# The contacts of one star, or of the Pleiades, fall within this time.
ONE_PASSAGE_D = 0.5
RICH_RATE_PER_H, WEAK_RATE_PER_H = 20, 2.5
# By the rule for being seen, this asks for the Sun 12° down, as the table of showers does.
METEOR_MAGNITUDE = 5


def eclipses(summaries: Table, phases: Table) -> Iterator[Event]:
    """Yield each eclipse or transit at the deepest that it gets above the site's horizon."""
    seen = phases.where(scope=("site", "both"), horizon=("above", "on"))
    for row in np.flatnonzero(summaries["local_kind"] != ""):
        body, kind = summaries["body"][row], summaries["local_kind"][row]
        course = seen.where(eclipse=summaries["eclipse"][row])
        deepest = course["separation_arcsec"].argmin()
        is_interrupted = "sunset" in course["phase"][:-1]
        event = Event(
            Tier.ECLIPSE,
            -np.nan_to_num(summaries["local_magnitude"][row]),
            "transit" if kind == "transit" else f"{kind}-{body}",
            course["jd_tt"][deepest],
            course["altitude_deg"][deepest],
            course["azimuth_deg"][deepest],
            body,
            remark="filter-twice" if is_interrupted else "filter",
            from_jd=course["jd_tt"].min(),
            until_jd=course["jd_tt"].max(),
            hidden_fraction=summaries["local_obscuration"][row],
        )
        if body == "moon":
            event = _of_the_moon(event, course, summaries["local_magnitude"][row])
        if kind == "partial":
            # It must not read as nothing, or as totality.
            event = event._replace(hidden_fraction=np.clip(event.hidden_fraction, 0.01, 0.99))
        yield event


def _of_the_moon(event: Event, course: Table, magnitude: float) -> Event:
    if event.event != "penumbral-moon":
        is_in_umbra = np.char.startswith(course["phase"], "partial") | (course["magnitude"] > 0)
        jd = course["jd_tt"][is_in_umbra]
        hidden = min(magnitude, 1)
        return event._replace(
            remark="shadow", from_jd=jd.min(), until_jd=jd.max(), hidden_fraction=hidden
        )
    if magnitude < NOTICED_PENUMBRA:
        return event._replace(tier=Tier.SLIGHT, order=1, remark="unnoticed")
    return event._replace(tier=Tier.PENUMBRAL_ECLIPSE, remark="shading")


def occultations(table: Table) -> Iterator[Event]:
    """Yield the occultations of planets and bright stars, and the Pleiades' as one event."""
    pleiades = _pleiades()
    is_bright = (table["magnitude"] <= FAINTEST_HIDDEN) | (table["body"] != "star")
    watched = take(table, is_bright | np.isin(table["hip"], pleiades)).where(worth_watching="yes")
    is_pleiad = np.isin(watched["hip"], pleiades)
    left = np.ones(len(watched), bool)
    while left.any():
        first = left.argmax()
        is_now = left & (watched["jd_tt"] - watched["jd_tt"][first] < ONE_PASSAGE_D)
        is_same = is_pleiad if is_pleiad[first] else watched["name"] == watched["name"][first]
        left &= ~(is_now & is_same)
        contacts = take(watched, is_now & is_same)
        yield _in_the_pleiades(contacts) if is_pleiad[first] else _occultation(contacts)


def _pleiades() -> Array:
    """Return the Hipparcos numbers of the cluster's stars, however faint."""
    stars = zodiacal_stars()
    places = direction(stars.ra_deg, stars.dec_deg)
    apart_deg = separation_deg(places, places[:, stars.hip == ALCYONE])
    return np.asarray(stars.hip[apart_deg < PLEIADES_RADIUS_DEG])


def _in_the_pleiades(contacts: Table) -> Event:
    """Return one passage through the cluster. A near-graze counts only if nothing is sure."""
    sure = contacts.where(near_graze="no")
    if not len(sure):
        sure = contacts.where(hip=contacts["hip"][contacts["magnitude"].argmin()])
    event = _occultation(sure)._replace(tier=Tier.PLEIADES_HIDDEN)
    if len(set(sure["hip"])) == 1:
        return event._replace(remark="pleiad")
    kind = "pleiades-hidden" if "disappearance" in sure["kind"] else "pleiades-uncovered"
    return event._replace(event=kind, other="alcyone")


def _occultation(contacts: Table) -> Event:
    magnitude, name = contacts["magnitude"].min(), contacts["name"][0]
    kind = contacts["kind"][0] if len(contacts) == 1 else "occultation"
    if "yes" in contacts["near_graze"]:
        kind = "near-graze-contact" if len(contacts) == 1 else "near-graze"
    is_bright = magnitude <= FIRST_MAGNITUDE or contacts["body"][0] != "star"
    is_by_day = contacts["sun_altitude_deg"].min() > 0
    tier = Tier.BRIGHT_OCCULTATION if is_bright and not is_by_day else Tier.OCCULTATION
    remark = "" if magnitude <= FIRST_MAGNITUDE else "telescope"
    return Event(
        tier,
        magnitude,
        kind,
        contacts["jd_tt"][0],
        contacts["moon_altitude_deg"][0],
        contacts["moon_azimuth_deg"][0],
        "moon",
        # A star that has a label is named in the reader's language.
        name.lower() if name.lower() in STARS else name,
        "daylight" if is_by_day else remark,
        contacts["jd_tt"][0] if len(contacts) > 1 else np.nan,
        contacts["jd_tt"][-1] if len(contacts) > 1 else np.nan,
        magnitude=magnitude,
    )


def showers(watch: Watch, table: Table) -> Iterator[Event]:
    """Yield each meteor shower that would give at least a meteor an hour on its best night."""
    rates_per_h = table["zhr"] * np.sin(np.radians(table["radiant_altitude_deg"]))
    for row in np.flatnonzero(rates_per_h >= 1).tolist():
        rate_per_h, remark = rates_per_h[row], _moonlight(table, row)
        is_rich = rate_per_h >= RICH_RATE_PER_H
        radiant = direction(table["ra_deg"][[row]], table["dec_deg"][[row]])
        is_seen = watch.watched("radiant", radiant, METEOR_MAGNITUDE).is_seen
        step = int(abs(watch.jd_tt - table["best_jd_tt"][row]).argmin())
        start_jd, end_jd = watch.spell_jd(is_seen, step)
        yield Event(
            Tier.RICH_SHOWER if is_rich else Tier.SHOWER,
            -rate_per_h,
            "weak-shower" if rate_per_h < WEAK_RATE_PER_H else "shower",
            table["best_jd_tt"][row],
            table["radiant_altitude_deg"][row],
            other=table["name"][row],
            remark=remark,
            # A rich shower's rate is no surer than this.
            rate_per_h=round(rate_per_h, -1) if is_rich else rate_per_h,
            start_jd=start_jd,
            end_jd=end_jd,
        )


def _moonlight(table: Table, row: int) -> str:
    if (prospects := str(table["prospects"][row])) in ("before-moonrise", "after-moonset"):
        return prospects
    is_up = table["moon_altitude_deg"][row] > 0
    return "moonlit" if is_up and table["moon_fraction"][row] >= TROUBLESOME_MOON else "no-moon"
