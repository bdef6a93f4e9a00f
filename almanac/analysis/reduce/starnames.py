"""Finds a star of the catalogue by what people call it."""

import re
import unicodedata
from functools import cache

from almanac.errors import unknown
from almanac.sky.catalogue import bright_stars

GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma sigma tau upsilon phi chi psi omega"
)
_SPELT = {ord("α") + number: name for number, name in enumerate(GREEK.split())}


def find_star(text: str) -> int:
    """The place in `bright_stars` of Vega, α Lyr, alpha Lyr, alf Lyr or HIP 91262."""
    if (index := _index().get(_key(text))) is None:
        stars = bright_stars()
        error = unknown("star", text, filter(None, [*stars.name, *stars.designation]))
        error.args = (f"{error} The catalogue has every star to magnitude 3.5.",)
        raise error
    return index


@cache
def _index() -> dict[str, int]:
    stars = bright_stars()
    found: dict[str, int] = {}
    # Faintest first, so that a name without its number falls to the brighter of a pair.
    for index in (-stars.magnitude).argsort().tolist():
        letter, _, constellation = str(stars.designation[index]).partition(" ")
        spelt = _key(letter)
        word = spelt.rstrip("0123456789")
        short = {"alpha": "alf", "theta": "tet"}.get(word, word[:3])
        letters = {
            each + number for each in (word, word[:3], short) for number in ("", spelt[len(word) :])
        }
        names = [stars.name[index], f"HIP {stars.hip[index]}", str(stars.hip[index])]
        found |= {_key(name): index for name in [*names, *(x + constellation for x in letters)]}
    found.pop("", None)
    return found


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text).casefold().translate(_SPELT))
