"""Eclipses and transits: the list, and the course of each for the Earth and for the site."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from almanac.chapters.common import columns as c
from almanac.chapters.common.civil import civil_time
from almanac.chapters.common.setup import site_of
from almanac.chapters.eclipses import declarations as declared
from almanac.edition.model import Rows, Table, fill, sort
from almanac.settings import Settings
from almanac.sky import eclipses
from almanac.sky.eclipse_paths import greatest_width_km
from almanac.sky.eclipses import Discs, Eclipse
from almanac.sky.horizon import TopocentricBody
from almanac.sky.local_eclipses import LocalEclipse, eclipsed_body, local_eclipse
from almanac.sky.saros import saros_series
from almanac.sky.shadow import shadow
from almanac.sky.time import DAY_S
from almanac.sky.year import Sky
from almanac.vectors import Array, wrap_deg

ELEMENTS_PER_D = 48


def tables(sky: Sky, settings: Settings) -> Iterator[Table]:
    """Yield the year's eclipses, their phases, and the elements of the solar ones."""
    site = site_of(settings)
    summaries, seen = [], []
    for named, eclipse in named_eclipses(sky):
        body = eclipsed_body(sky, site, eclipse)
        local = local_eclipse(eclipse, body)
        here = {**_local_summary(eclipse, local), **_local_times(sky, eclipse, local, settings)}
        summaries.append({**named, **_summary(sky, eclipse), **here})
        seen.append((named, eclipse, body, local))
    # Whoever asks for this table alone stops here.
    yield fill(declared.ECLIPSES, *summaries)

    phases, elements = [], []
    for named, eclipse, body, local in seen:
        caution = {"caution": "none" if eclipse.body == "moon" else "filter"}
        if eclipse.body != "moon":
            phases.append({**named, **caution, **_on_earth(sky, eclipse)})
        # The Moon's phases are the same for everyone, and so are listed even if it is down.
        if local and (local.kind or eclipse.body == "moon"):
            phases.append({**named, **caution, **_at_site(eclipse, local, body)})
        if eclipse.body == "sun":
            elements.append({**named, **_elements(sky, eclipse)})
    yield sort(fill(declared.PHASES, *phases), "eclipse", "scope", "jd_tt")
    yield fill(declared.ELEMENTS, *elements)


def seen_only(tables: Mapping[str, Table]) -> Iterator[Table]:
    """Yield the tables that are printed eclipse by eclipse, with views of just those seen."""
    listed = tables["eclipses"]
    seen = tuple(map(str, listed["eclipse"][listed["local_kind"] != ""]))
    for table in tables["eclipse-phases"], tables["eclipse-tracks"]:
        views = (replace(view, where={"eclipse": seen}) for view in table.views)
        yield replace(table, views=tuple(views))


def named_eclipses(sky: Sky) -> Iterator[tuple[Rows, Eclipse]]:
    """Yield each of the year's eclipses and transits, after its columns `eclipse` and `name`."""
    found = [each for each in eclipses.eclipses(sky) if sky.in_year(np.array(each.jd))]
    for number, eclipse in enumerate(found, 1):
        yield {"eclipse": number, "name": f"{eclipse.kind}-{eclipse.body}"}, eclipse


def _summary(sky: Sky, eclipse: Eclipse) -> Rows:
    jd = np.array([eclipse.jd])
    is_transit = eclipse.kind == "transit"
    return {
        **c.instants(sky, jd),
        **_place(sky, eclipse, jd),
        "body": eclipse.body,
        "kind": eclipse.kind,
        "gamma": eclipse.gamma,
        "magnitude": eclipse.magnitude,
        "duration_s": eclipse.central_duration_d * DAY_S,
        "saros": np.nan if is_transit else saros_series(eclipse.body, eclipse.jd),
        "path_width_km": greatest_width_km(sky, eclipse.jd) if eclipse.has_path else np.nan,
        "penumbral_magnitude": eclipse.penumbral_magnitude,
    }


def _place(sky: Sky, eclipse: Eclipse, jd: Array) -> dict[str, Array]:
    """Return where the Sun is most hidden, or where the Moon or the planet stands overhead."""
    if eclipse.body == "sun":
        site = shadow(sky, jd).nearest_point()[0]
        latitude_deg, longitude_deg = site.latitude_deg, site.longitude_deg
    else:
        track = sky.track(eclipse.body)
        latitude_deg = track.dec_deg(jd)
        longitude_deg = wrap_deg(track.ra_deg(jd) - sky.sidereal_time_deg(jd))
    return {"latitude_deg": np.asarray(latitude_deg), "longitude_deg": np.asarray(longitude_deg)}


def _local_summary(eclipse: Eclipse, local: LocalEclipse | None) -> Rows:
    """Return the most that the site sees above its horizon."""
    magnitude = obscuration = np.nan
    if local and local.kind and eclipse.body == "sun":
        magnitude = local.discs.solar_magnitude[local.is_up].max()
        obscuration = local.discs.obscuration[local.is_up].max()
    elif local and local.kind == "penumbral":
        magnitude = local.discs.penumbral_magnitude[local.is_up].max()
    elif local and local.kind and eclipse.body == "moon":
        magnitude = local.discs.umbral_magnitude[local.is_up].max()
    return {
        "visibility": local.visibility if local else "outside",
        "local_kind": local.kind if local else "",
        "local_name": f"{local.kind if local and local.kind else 'unseen'}-{eclipse.body}",
        "local_magnitude": magnitude,
        "local_obscuration": obscuration,
    }


def _local_times(
    sky: Sky, eclipse: Eclipse, local: LocalEclipse | None, settings: Settings
) -> Rows:
    """Return the date, and the clock's times of whatever the site sees."""
    names = "local_begins", "local_greatest", "local_ends"
    if not local or not local.kind:
        date = civil_time(sky, np.array([eclipse.jd]), settings).date
        return {"local_date": date, **dict.fromkeys(names, "none")}
    civil = civil_time(sky, local.seen_jd, settings)
    return {"local_date": civil.date[1], **dict(zip(names, civil.text, strict=True))}


def _on_earth(sky: Sky, eclipse: Eclipse) -> Rows:
    """Return a solar eclipse's phases for the whole Earth, or a transit's for its centre."""
    jd = np.array([*eclipse.contacts.values()])
    if eclipse.body == "sun":
        discs = eclipses.solar_discs(sky, shadow(sky, jd).nearest_point()[0], jd)
    else:
        discs = eclipses.geocentric_discs(sky, eclipse.body, jd)
    return {
        **_phases(sky, np.array([*eclipse.contacts]), jd, discs),
        **_place(sky, eclipse, jd),
        "scope": "earth" if eclipse.body == "sun" else "centre",
        "magnitude": np.nan,
        "penumbral_magnitude": np.nan,
        "altitude_deg": np.nan,
        "azimuth_deg": np.nan,
        "horizon": "",
    }


def _at_site(eclipse: Eclipse, local: LocalEclipse, body: TopocentricBody) -> Rows:
    """Return the phases at the site, with the place of the Sun or Moon in its sky."""
    is_lunar = eclipse.body == "moon"
    site = {"latitude_deg": body.site.latitude_deg, "longitude_deg": body.site.longitude_deg}
    return {
        **_phases(body.sky, local.phases, local.jd, local.discs),
        **(_place(body.sky, eclipse, local.jd) if is_lunar else site),
        **_magnitudes(eclipse, local),
        "scope": "both" if is_lunar else "site",
        "altitude_deg": body.centre_altitude_deg(local.jd),
        "azimuth_deg": body.azimuth_deg(local.jd),
        "horizon": local.horizon,
    }


def _magnitudes(eclipse: Eclipse, local: LocalEclipse) -> Rows:
    """Return the magnitudes at the greatest phase and on the horizon. A contact implies its own."""
    is_wanted = (local.phases == "greatest") | (local.horizon == "on")
    magnitude = (
        local.discs.solar_magnitude if eclipse.body == "sun" else local.discs.umbral_magnitude
    )
    has_magnitude = is_wanted & ~np.isin(local.kinds, ("penumbral", "transit"))
    return {
        "magnitude": np.where(has_magnitude, magnitude, np.nan),
        "penumbral_magnitude": np.where(is_wanted, local.discs.penumbral_magnitude, np.nan),
    }


def _phases(sky: Sky, names: Array, jd: Array, discs: Discs) -> dict[str, Array]:
    return c.instants(sky, jd) | {
        "phase": names,
        "separation_arcsec": discs.separation,
        # Discs with one centre have no bearing.
        "position_angle_deg": np.where(discs.separation < 0.5, np.nan, discs.position_angle_deg),
        "fixed_radius_arcsec": discs.fixed,
        "moving_radius_arcsec": discs.moving,
        "penumbra_radius_arcsec": discs.penumbra,
    }


def _elements(sky: Sky, eclipse: Eclipse) -> Rows:
    """Return Bessel's elements for each half hour of a solar eclipse."""
    first = np.floor(ELEMENTS_PER_D * eclipse.contacts["partial-begins"])
    last = np.ceil(ELEMENTS_PER_D * eclipse.contacts["partial-ends"])
    jd = np.arange(first, last + 1) / ELEMENTS_PER_D
    cast = shadow(sky, jd)
    return c.instants(sky, jd) | {
        "x": cast.x,
        "y": cast.y,
        "d_deg": cast.dec_deg,
        "mu_deg": (cast.sidereal_time_deg - cast.ra_deg) % 360,
        "l1": cast.penumbra,
        "l2": cast.umbra,
        "tan_f1": cast.tan_penumbra,
        "tan_f2": cast.tan_umbra,
    }
