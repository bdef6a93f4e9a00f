"""The IAU's 88 constellations: their names, and which of them holds a place."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from almanac.i18n import N_
from almanac.vectors import Array, angles_deg, direction, inverse, rotate

NAMES = {
    "And": N_("Andromeda"), "Ant": N_("Antlia"), "Aps": N_("Apus"), "Aqr": N_("Aquarius"),
    "Aql": N_("Aquila"), "Ara": N_("Ara"), "Ari": N_("Aries"), "Aur": N_("Auriga"),
    "Boo": N_("Boötes"), "Cae": N_("Caelum"), "Cam": N_("Camelopardalis"), "Cnc": N_("Cancer"),
    "CVn": N_("Canes Venatici"), "CMa": N_("Canis Major"), "CMi": N_("Canis Minor"),
    "Cap": N_("Capricornus"), "Car": N_("Carina"), "Cas": N_("Cassiopeia"), "Cen": N_("Centaurus"),
    "Cep": N_("Cepheus"), "Cet": N_("Cetus"), "Cha": N_("Chamaeleon"), "Cir": N_("Circinus"),
    "Col": N_("Columba"), "Com": N_("Coma Berenices"), "CrA": N_("Corona Australis"),
    "CrB": N_("Corona Borealis"), "Crv": N_("Corvus"), "Crt": N_("Crater"), "Cru": N_("Crux"),
    "Cyg": N_("Cygnus"), "Del": N_("Delphinus"), "Dor": N_("Dorado"), "Dra": N_("Draco"),
    "Equ": N_("Equuleus"), "Eri": N_("Eridanus"), "For": N_("Fornax"), "Gem": N_("Gemini"),
    "Gru": N_("Grus"), "Her": N_("Hercules"), "Hor": N_("Horologium"), "Hya": N_("Hydra"),
    "Hyi": N_("Hydrus"), "Ind": N_("Indus"), "Lac": N_("Lacerta"), "Leo": N_("Leo"),
    "LMi": N_("Leo Minor"), "Lep": N_("Lepus"), "Lib": N_("Libra"), "Lup": N_("Lupus"),
    "Lyn": N_("Lynx"), "Lyr": N_("Lyra"), "Men": N_("Mensa"), "Mic": N_("Microscopium"),
    "Mon": N_("Monoceros"), "Mus": N_("Musca"), "Nor": N_("Norma"), "Oct": N_("Octans"),
    "Oph": N_("Ophiuchus"), "Ori": N_("Orion"), "Pav": N_("Pavo"), "Peg": N_("Pegasus"),
    "Per": N_("Perseus"), "Phe": N_("Phoenix"), "Pic": N_("Pictor"), "Psc": N_("Pisces"),
    "PsA": N_("Piscis Austrinus"), "Pup": N_("Puppis"), "Pyx": N_("Pyxis"), "Ret": N_("Reticulum"),
    "Sge": N_("Sagitta"), "Sgr": N_("Sagittarius"), "Sco": N_("Scorpius"), "Scl": N_("Sculptor"),
    "Sct": N_("Scutum"), "Ser": N_("Serpens"), "Sex": N_("Sextans"), "Tau": N_("Taurus"),
    "Tel": N_("Telescopium"), "Tri": N_("Triangulum"), "TrA": N_("Triangulum Australe"),
    "Tuc": N_("Tucana"), "UMa": N_("Ursa Major"), "UMi": N_("Ursa Minor"), "Vel": N_("Vela"),
    "Vir": N_("Virgo"), "Vol": N_("Volans"), "Vul": N_("Vulpecula"),
}  # fmt: skip


def constellation_of(ra_deg: ArrayLike, dec_deg: ArrayLike, to_date: Array | None = None) -> Array:
    """Return the IAU's three letters for the constellation at each place of J2000.

    For places of date, give as `to_date` the rotation that led to them, such as `Frame.to_true`.
    The boundaries are Delporte's, as Roman (1987) tabulated them and Skyfield ships them.
    """
    from skyfield.positionlib import position_of_radec

    if to_date is not None:
        ra_deg, dec_deg = angles_deg(rotate(inverse(to_date), direction(ra_deg, dec_deg)))
    position = position_of_radec(np.divide(ra_deg, 15), np.asarray(dec_deg, float))
    return np.asarray(_boundaries()(position), str)


@cache
def _boundaries() -> Any:
    # Lazy import: a table's declaration needs the names but not Skyfield.
    from skyfield.constellationlib import load_constellation_map

    return load_constellation_map()
