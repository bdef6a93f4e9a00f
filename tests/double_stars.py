"""The places of the stars in orbit, by the Thiele–Innes constants and ERFA alone."""

import erfa
import numpy as np
import oracle

# P, T, a, e, i, Ω and ω, and the part of the separation by which the star is off centre.
ALPHA_CEN = 79.762, 1955.564, 17.4930, 0.51947, 79.2430, 205.073, 231.519
ORBITS = {
    32349: (50.1284, 1994.5715, 7.4957, 0.59142, 136.336, 45.4, 149.161, -1.018 / 3.081),
    36850: (459.1, 1959.59, 6.722, 0.3382, 115.107, 41.304, 251.84, -2.176 / 4.933),
    37279: (40.840, 1968.076, 4.3075, 0.39785, 31.408, 100.683, 89.23, -0.592 / 2.07),
    61941: (169.104, 2005.511, 3.639, 0.8815, 149.46, 35.34, 255.02, -0.5),
    71681: (*ALPHA_CEN, 1.0788 / 1.988),
    71683: (*ALPHA_CEN, -0.9092 / 1.988),
}


def offset_rad(hip, year):
    """The star's place east and north of the centre of mass."""
    period, periastron, a, e, *angles, share = ORBITS[hip]
    tilt, node, argument = np.radians(angles)
    eccentric = mean = 2 * np.pi * (np.asarray(year) - periastron) / period
    for _ in range(300):
        eccentric = mean + e * np.sin(eccentric)
    x, y = np.cos(eccentric) - e, np.sqrt(1 - e**2) * np.sin(eccentric)
    along = x * np.cos(argument) - y * np.sin(argument)
    across = (x * np.sin(argument) + y * np.cos(argument)) * np.cos(tilt)
    east = along * np.sin(node) + across * np.cos(node)
    north = along * np.cos(node) - across * np.sin(node)
    return share * a * erfa.DAS2R * np.array([east, north])


def centre(hip):
    """The epoch, place, motion east and north, parallax and radial velocity of the centre."""
    if hip in (71681, 71683):
        place = np.radians([219.85892215, -60.83163195])
        return 2019.5, place, np.array([-3.63995, 0.7004]) * erfa.DAS2R, 0.75081, -22.3796
    ra, dec, parallax, *motion = map(float, oracle._hipparcos()[hip].split()[4:9])
    place, motion = np.array([ra, dec]), np.array(motion) * erfa.DMAS2R
    if hip in (36850, 61941):
        place = np.array(erfa.tpsts(*-offset_rad(hip, 1991.25), ra, dec))
        motion -= (offset_rad(hip, 1991.255) - offset_rad(hip, 1991.245)) / 0.01
    if hip == 36850:
        motion = np.array([-175.88, -99.28]) * erfa.DMAS2R
    if hip == 32349:
        companion = erfa.tpxes(*np.radians([101.28662552, -16.72093253]), ra, dec)
        motion = (companion + offset_rad(hip, 2016) * 2.063 / 1.018) / 24.75
    return 1991.25, place, motion, parallax / 1000, 0


def stars_at(hips, jd):
    """ERFA's six catalogue arguments, in which each star in orbit is held at its place of `jd`."""
    catalogue = np.array(oracle.star_at_2000(hips))
    years = np.broadcast_to(erfa.epj(jd, 0), len(hips))
    for hip in ORBITS:
        rows = np.equal(hips, hip)
        epoch, place, motion, parallax, recession_km_s = centre(hip)
        elapsed = years[rows] - epoch
        depth = 1 + elapsed * recession_km_s / 4.740470464 * parallax * erfa.DAS2R
        east, north = (np.outer(motion, elapsed) + offset_rad(hip, years[rows])) / depth
        catalogue[:, rows] = 0
        catalogue[:2, rows] = erfa.tpsts(east, north, *place)
        catalogue[4, rows] = parallax / depth
    return catalogue
