"""The constants that make a classical theory. `theories/bessel.toml` explains each."""

from dataclasses import dataclass

Terms = tuple[float, ...]


@dataclass(frozen=True)
class Constants:
    title: str
    lunisolar_precession_arcsec: Terms
    planetary_precession_arcsec: Terms
    general_precession_arcsec: Terms
    fixed_obliquity_arcsec: Terms
    mean_obliquity_arcsec: Terms
    centre_change_arcsec: Terms
    nutation_longitude_arcsec: Terms
    nutation_obliquity_arcsec: Terms
    aberration_arcsec: float
    sun_epoch_jd: float
    sun_longitude_deg: float
    sun_perigee_deg: float
    eccentricity: float
    tropical_year_d: Terms
    perigee_motion_arcsec: Terms
