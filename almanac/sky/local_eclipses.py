"""An eclipse or a transit as one site sees it, above its horizon."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from almanac.sky import eclipses
from almanac.sky.eclipses import Discs, Eclipse
from almanac.sky.horizon import Site, TopocentricBody
from almanac.sky.search import Zeros, find_extremes, find_zeros, grid
from almanac.sky.year import Sky
from almanac.vectors import Array

# The kind of eclipse between each pair of contacts, from the slightest to the deepest.
KINDS = {
    "exterior": "transit",
    "penumbral": "penumbral",
    "partial": "partial",
    "annular": "annular",
    "total": "total",
}


@dataclass(frozen=True)
class LocalEclipse:
    """The contacts at a site, the greatest phase, and any rising or setting, in order of time.

    `horizon` says whether the Sun or Moon is then `above`, `below` or `on` the horizon, and
    `kinds` what kind of eclipse is under way.
    """

    phases: Array
    jd: Array
    horizon: Array
    kinds: Array
    discs: Discs

    @property
    def is_up(self) -> Array:
        return np.asarray(self.horizon != "below")

    @property
    def visibility(self) -> str:
        """`whole`, `part` or `below`."""
        if "on" in self.horizon:
            return "part"
        return "whole" if self.is_up.all() else "below"

    @property
    def seen_jd(self) -> Array:
        """The first, the deepest and the last instant above the horizon, if it has a `kind`."""
        deepest = int(self.discs.separation[self.is_up].argmin())
        return np.asarray(self.jd[self.is_up][[0, deepest, -1]])

    @property
    def kind(self) -> str:
        """The deepest phase above the horizon, or an empty text.

        Every spell above the horizon begins and ends at a listed instant, so none is missed.
        """
        seen = self.kinds[self.is_up]
        return next((kind for kind in reversed(KINDS.values()) if kind in seen), "")


def eclipsed_body(sky: Sky, site: Site, eclipse: Eclipse) -> TopocentricBody:
    """Return what must be up at the site: the Moon for its own eclipse, and otherwise the Sun."""
    return TopocentricBody(sky, site, "moon" if eclipse.body == "moon" else "sun")


def local_eclipse(eclipse: Eclipse, body: TopocentricBody) -> LocalEclipse | None:
    """Return the course of an eclipse at a site, or None if the discs never touch there.

    `body` is the `eclipsed_body`.
    """
    if eclipse.body == "moon":
        discs = partial(eclipses.geocentric_discs, body.sky, "moon")
        contacts = eclipse.contacts
    elif eclipse.body == "sun":
        discs = partial(eclipses.solar_discs, body.sky, body.site)
        contacts = eclipses.local_contacts(body.sky, body.site, eclipse.jd)
    else:
        discs = partial(eclipses.transit_discs, body.sky, body.site, eclipse.body)
        contacts = eclipses.local_transit_contacts(body.sky, body.site, eclipse.body, eclipse.jd)
    if not contacts:
        return None

    contacts_jd = np.array([*contacts.values()])
    is_up = body.altitude_deg(contacts_jd) > body.horizon_deg
    crossings = _horizon_crossings(body, contacts_jd.min(), contacts_jd.max())
    crossing_names = [body.body + ("rise" if rising else "set") for rising in crossings.rising]
    phases = np.array([*contacts, *crossing_names])
    horizon = np.array([*np.where(is_up, "above", "below"), *["on"] * len(crossing_names)])
    jd = np.append(contacts_jd, crossings.jd)
    order = jd.argsort()
    jd = jd[order]
    return LocalEclipse(phases[order], jd, horizon[order], _kinds(contacts, jd), discs(jd))


def _horizon_crossings(body: TopocentricBody, first_jd: float, last_jd: float) -> Zeros:
    """Return every rising and setting between two instants, however close together."""
    dates = grid(first_jd, last_jd, 0.005)
    height_deg = body.altitude_deg(dates) - body.horizon_deg
    # From one date to the next the altitude changes by less than 2°.
    if abs(height_deg).min() > 2:
        return Zeros(np.empty(0), np.empty(0, bool))
    turning_jd = find_extremes(body.altitude_deg, dates, step_d=0.001).jd
    return find_zeros(
        lambda jd: body.altitude_deg(jd) - body.horizon_deg, np.union1d(dates, turning_jd)
    )


def _kinds(contacts: dict[str, float], jd: Array) -> Array:
    """Return the kind of eclipse at each instant. A contact counts with the deeper phase."""
    slightest, *deeper = (stem for stem in KINDS if f"{stem}-begins" in contacts)
    kinds = np.full(len(jd), KINDS[slightest], object)
    for stem in deeper:
        kinds[(jd >= contacts[f"{stem}-begins"]) & (jd <= contacts[f"{stem}-ends"])] = KINDS[stem]
    return kinds.astype(str)
