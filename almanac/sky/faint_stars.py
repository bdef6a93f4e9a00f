"""The Hipparcos stars to magnitude 9, for finder charts. `tools/make_faint_stars.py` packs them."""

from functools import cache
from importlib.resources import files

import numpy as np

from almanac.sky.catalogue import HIPPARCOS_EPOCH_JD, Catalogue, with_orbits

FAINTEST_MAGNITUDE = 9
# Each quantity is stored as whole numbers of its unit here.
PLACE_UNIT_DEG, MOTION_UNIT_ARCSEC_YR, MAGNITUDE_UNIT = 0.001, 0.01, 0.1


@cache
def faint_stars() -> Catalogue:
    """Return them with places good to 3″, without parallaxes or proper names."""
    with files("almanac.sky").joinpath("data", "faint-stars.npz").open("rb") as file:
        stored = dict(np.load(file))
    # Hipparcos numbers run with right ascension, so both are stored as small steps.
    hip = np.cumsum(stored["hip_step"], dtype=int)
    zeros = np.zeros(len(hip))
    designation = np.zeros(len(hip), stored["designation"].dtype)
    designation[np.searchsorted(hip, stored["designated_hip"])] = stored["designation"]
    stars = Catalogue(
        hip=hip,
        designation=designation,
        name=np.full(len(hip), ""),
        magnitude=np.round(stored["magnitude"] * MAGNITUDE_UNIT, 1),
        navigational=zeros.astype(int),
        epoch_jd=zeros + HIPPARCOS_EPOCH_JD,
        ra_deg=np.cumsum(stored["ra_step"], dtype=int) * PLACE_UNIT_DEG,
        dec_deg=stored["dec"] * PLACE_UNIT_DEG,
        parallax_arcsec=zeros,
        pm_ra_arcsec_yr=stored["pm_ra"] * MOTION_UNIT_ARCSEC_YR,
        pm_dec_arcsec_yr=stored["pm_dec"] * MOTION_UNIT_ARCSEC_YR,
        radial_velocity_km_s=zeros,
    )
    return with_orbits(stars)
