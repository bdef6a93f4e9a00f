"""The orbits of five bright double stars, which carry them arcseconds from a straight line.

Sirius is from Bond et al. (2017, ApJ 840, 70), Procyon from Bond et al. (2015, ApJ 813, 106),
α Centauri from Akeson et al. (2021, AJ 162, 14) and Castor from Torres et al. (2022, ApJ 941, 8).
Their elements are as the Sixth Catalog of Orbits of Visual Binary Stars lists them. Castor's masses
and motion, and the elements and masses of γ Virginis, are as Wikipedia lists them.
"""

from typing import NamedTuple

import numpy as np

from almanac.sky.kepler import Orbit
from almanac.sky.time import JULIAN_YEAR_D, julian_epoch_jd
from almanac.vectors import Array


class Binary(NamedTuple):
    """The orbit of star B round star A, on the equator of J2000, and their masses in Suns."""

    period_yr: float
    periastron_year: float
    a_arcsec: float
    eccentricity: float
    inclination_deg: float
    node_deg: float
    argument_deg: float
    mass_a: float
    mass_b: float

    def separation_arcsec(self, jd_tt: Array) -> tuple[Array, Array]:
        """Return how far B is to the east and to the north of A."""
        orbit = Orbit(
            epoch_jd=julian_epoch_jd(self.periastron_year),
            a_au=1,
            eccentricity=self.eccentricity,
            inclination_deg=self.inclination_deg,
            node_deg=self.node_deg,
            argument_deg=self.argument_deg,
            mean_anomaly_deg=0,
            motion_rad_d=2 * np.pi / (self.period_yr * JULIAN_YEAR_D),
        )
        # The plane of reference is the sky, and the node is counted from north through east.
        north, east, _ = self.a_arcsec * orbit.position(jd_tt)
        return east, north

    def share(self, component: str) -> float:
        """Return the part of that separation by which A or B stands from the centre of mass."""
        opposite_mass = self.mass_a if component == "B" else -self.mass_b
        return opposite_mass / (self.mass_a + self.mass_b)


SIRIUS = Binary(50.1284, 1994.5715, 7.4957, 0.59142, 136.336, 45.400, 149.161, 2.063, 1.018)
PROCYON = Binary(40.840, 1968.076, 4.3075, 0.39785, 31.408, 100.683, 89.23, 1.478, 0.592)
ALPHA_CEN = Binary(79.762, 1955.564, 17.4930, 0.51947, 79.2430, 205.073, 231.519, 1.0788, 0.9092)
# Castor's A and B are each a close pair, whose masses are added.
CASTOR = Binary(459.1, 1959.59, 6.722, 0.3382, 115.107, 41.304, 251.84, 2.757, 2.176)
GAMMA_VIR = Binary(169.104, 2005.511, 3.639, 0.8815, 149.46, 35.34, 255.02, 1.4, 1.4)
# By Hipparcos number.
IN_ORBIT = {
    32349: (SIRIUS, "A"),
    36850: (CASTOR, "A"),
    37279: (PROCYON, "A"),
    61941: (GAMMA_VIR, "A"),
    71683: (ALPHA_CEN, "A"),
    71681: (ALPHA_CEN, "B"),
}
# What users' lists call them: patterns for a name in lower case without its spaces.
_ALPHA = "(α|alf|alp|alpha)"
NAMES = {
    32349: f"(sirius|{_ALPHA}(cma|canismajoris))a?",
    36850: f"(castor|{_ALPHA}gem(inorum)?)a?",
    37279: f"(procyon|{_ALPHA}(cmi|canisminoris))a?",
    61941: "(porrima|(γ|gam|gamma)vir(ginis)?)a?",
    71683: f"(rigilkent(aurus)?|{_ALPHA}[1¹]?cen(tauri)?)a?",
    71681: f"toliman|{_ALPHA}([2²]cen(tauri)?b?|cen(tauri)?b)",
}
# Tells an edition that has the orbits from an older one, whose stars all move in straight lines.
PROVENANCE = {"orbital_motion": "included"}
# Akeson et al. (2021), table 9.
ALPHA_CEN_CENTRE = {
    "epoch_jd": julian_epoch_jd(2019.5),
    "ra_deg": 219.85892215,
    "dec_deg": -60.83163195,
    "parallax_arcsec": 0.75081,
    "pm_ra_arcsec_yr": -3.63995,
    "pm_dec_arcsec_yr": 0.70040,
    "radial_velocity_km_s": -22.3796,
}
# Torres et al. (2022), for the centre of A and B: to the east and to the north.
CASTOR_MOTION_ARCSEC_YR = (-0.17588, -0.09928)
# The ICRS place of Sirius B in Gaia DR3.
GAIA_YEAR, SIRIUS_B_DEG = 2016.0, (101.28662552, -16.72093253)
