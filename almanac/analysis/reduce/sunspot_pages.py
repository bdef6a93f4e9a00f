"""The tables and figures of the worksheet for the Sun's rotation."""

import numpy as np

from almanac.analysis.reduce.problems import Fit
from almanac.analysis.reduce.spots import (
    Spots,
    surface_directions,
)
from almanac.analysis.reduce.worksheet import (
    column,
    residual_caption,
    residual_graph,
    sheet,
    verdict_column,
)
from almanac.edition import format as formats
from almanac.edition.report import Graph, Plot, Series, Sheet
from almanac.sky import rotation
from almanac.sky.time import Clock, exact_time
from almanac.vectors import angles_deg, direction, rotate

MOST_DRAWN_SPOTS = 12
SIGNED, CIRCLE = formats.decimal(2, "°", signed=True), formats.circle(2, "°")


def spots_sheet(spots: Spots, fit: Fit) -> Sheet:
    """Return the table of each spot's latitude, longitude and period."""
    latitude_deg, longitude_deg, rate = fit.values[2:].reshape(3, -1)
    sigmas = fit.sigmas[2:].reshape(3, -1)
    used = np.bincount(spots.spot_index, fit.kept[0])
    # One position gives a place, and no rate.
    rate = np.where(used > 1, rate, np.nan)
    meridian_deg = rotation.carrington_meridian_deg(spots.means(spots.jd_tt), spots.epoch_jd)
    latitude, sidereal, days = "Latitude", "Sidereal rotation", formats.decimal(3, "d")
    columns = [
        column("spot", "Spot", formats.TEXT, spots.name[spots.firsts]),
        column("positions", "Positions", formats.INTEGER, used),
        column("latitude_deg", "Value", SIGNED, np.where(used > 0, latitude_deg, np.nan), latitude),
        column(
            "latitude_sigma_deg",
            "Error",
            formats.decimal(2, "°"),
            np.where(used > 0, sigmas[0], np.nan),
            latitude,
        ),
        column(
            "longitude_deg",
            "Longitude",
            CIRCLE,
            np.where(used > 1, longitude_deg - meridian_deg, np.nan) % 360,
        ),
        column("sidereal_period_d", "Value", days, 360 / rate, sidereal),
        column("sidereal_period_sigma_d", "Error", days, 360 * sigmas[2] / rate**2, sidereal),
        column("synodic_period_d", "Synodic", days, rotation.synodic_d(360 / rate)),
    ]
    subtitle = "Longitudes from Carrington’s meridian, at the middle of each spot’s observations"
    return sheet("spots", "Spot by spot", subtitle, columns)


def positions_sheet(every: Spots, fit: Fit) -> Sheet:
    """Return the table of every position on the Sun, with its residuals if it was fitted."""
    on_sun = every.disc.surface(every.place)
    ecliptic_deg = angles_deg(on_sun)
    turned_deg, latitude_deg = angles_deg(rotate(rotation.to_equator(*fit.values[:2]), on_sun))
    longitude_deg = (
        turned_deg - rotation.carrington_meridian_deg(every.jd_tt, every.epoch_jd)
    ) % 360
    residuals = np.full(every.place.shape, np.nan)
    residuals[:, every.followed] = fit.residuals
    rejected = np.zeros(len(every.rows), bool)
    rejected[every.followed] = fit.rejected[0]
    radii = formats.decimal(4, signed=True)
    columns = [
        column("row", "Row", formats.INTEGER, every.rows),
        column("spot", "Spot", formats.TEXT, every.name),
        column("time", "Date and time", formats.MINUTE, exact_time(Clock().ut1(every.jd_tt))),
        column("ecliptic_longitude_deg", "Long.", CIRCLE, ecliptic_deg[0], "Ecliptic"),
        column("ecliptic_latitude_deg", "Lat.", SIGNED, ecliptic_deg[1], "Ecliptic"),
        column("longitude_deg", "Long.", CIRCLE, longitude_deg, "Heliographic"),
        column("latitude_deg", "Lat.", SIGNED, latitude_deg, "Heliographic"),
        column("west_residual_radii", "West", radii, residuals[0], "O − C, radii"),
        column("north_residual_radii", "North", radii, residuals[1], "O − C, radii"),
        verdict_column(rejected),
    ]
    subtitle = "Times in UT · As seen from the Sun’s centre"
    return sheet("residuals", "Positions and residuals", subtitle, columns)


def paths_plot(spots: Spots, fit: Fit, ecliptic: bool) -> Plot:
    """Return the figure of the spots' paths across the disc."""
    limb = direction(np.arange(0, 361, 2), 0)
    fitted = spots.disc.project(surface_directions(fit.values, spots.spot_index, spots.days))
    series = [Series(limb[0], limb[1], "dashed")]
    for number, first in enumerate(spots.firsts[:MOST_DRAWN_SPOTS]):
        own = spots.spot_index == number
        # A spot that comes round again starts a new line.
        returns = np.flatnonzero(np.diff(fitted[0, own]) < -0.2) + 1
        x, y = np.insert(fitted[:, own], returns, np.nan, axis=1)
        west, north = spots.place[:, own & fit.kept[0]]
        series += [Series(x, y, "line"), Series(west, north, names=[spots.name[first]])]
    west, north = spots.place[:, fit.rejected[0] & (spots.spot_index < MOST_DRAWN_SPOTS)]
    is_cut = len(spots.firsts) > MOST_DRAWN_SPOTS
    drawn = f"The first {MOST_DRAWN_SPOTS} spots" if is_cut else "The spots"
    caption = (
        f"{drawn}, with the north of the {'ecliptic' if ecliptic else 'sky'} at the top. Lines join"
        " the fitted places."
    )
    if len(west):
        caption += " A ring is a rejected position."
    return Plot(
        "Paths across the disc",
        caption,
        [Graph([*series, Series(west, north, "rings")], "", "West (radii)", "North (radii)", True)],
        row_pt=250,
    )


def residuals_plot(spots: Spots, fit: Fit) -> Plot:
    """Return the figure of the residuals across the disc."""
    graphs = [
        residual_graph(
            spots.place[0], 1000 * residuals, fit.rejected[0], name, "West of the centre (radii)"
        )
        for name, residuals in zip(("West", "North"), fit.residuals, strict=True)
    ]
    caption = residual_caption(
        "Observed less computed, in thousandths of the radius.", fit.rejected
    )
    return Plot("Residuals", caption, graphs, across=2, row_pt=130)
