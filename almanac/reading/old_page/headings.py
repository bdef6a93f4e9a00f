"""An old heading, such as "Equa. of Time to be added to Appar. Time", taken apart."""

import re
from dataclasses import dataclass
from functools import lru_cache

from almanac.reading.old_page import vocabulary as v
from almanac.reading.old_page.title import INSTANT, instant_named

_SIDEREAL = r"sid(?:er[ei]?al|ereo|erale)?"
# Our names for what is left of a heading, once its other words are taken away.
QUANTITIES = {
    "ra_deg": r"r ?a|a ?r|(?:right|rt|r) asc(?:en(?:s(?:ion)?)?)?(?: time| arc)?"
    r"|asc(?:en[sc]\w*)? (?:recta|rect|reta|retta|droite|dr)",
    "dec_deg": r"dec(?:l(?:in(?:at(?:ion?)?|acao|az(?:ione)?|aison)?)?)?",
    "longitude_deg": r"lon(?:g(?:it(?:ud[eo]|udine)?)?)?",
    "latitude_deg": r"lat(?:it(?:ud[eo]|udine)?)?",
    "distance_au": r"rad(?:ius)? vect(?:or)?|ra[iy]o vector|raggio vettore|rayon vecteur|r"
    r"|dist(?:ance|ancia|anza|antia)?",
    "semidiameter_arcsec": r"(?:semi|demi) ?d(?:ia(?:m(?:et(?:er|ro|re))?)?)?|semid|s d",
    "diameter_arcsec": r"diam(?:et(?:er|ro|re))?",
    "parallax_arcsec": r"(?:equat\w* )?hor(?:iz\w*)? par(?:al\w*)?"
    r"|par(?:al\w*)?(?: h?oriz\w*| hor)?(?: [eé]quat\w*)?",
    "equation_of_time_s": r"a?eq(?:u(?:a(?:t(?:ion?)?|cao|z(?:ione)?)?)?|n)?(?: temporis)?",
    "gast_deg": rf"{_SIDEREAL}",
    "obliquity_deg": r"obliq\w*(?: ec+li[pt]\w*)?",
}
_LOGARITHM = r"log(?:arit?h?m[eo]?s?|ar)?|lg"
_LOGARITHM_OF_LETTER = re.compile(rf"(?i:{_LOGARITHM})[. ] ?(?:of )?\(?([A-Ia-i])\)?\.?")
_BODIES = {"sun": r"sun|sol|sole|soleil|solis|☉", "moon": r"moon|lua|luna|lune|lunae|☽|☾"}
_EARTH = r"earth|terra|terre|terrae"
_FILLERS = (
    r"the|of|at|to|be|from|for|in|or|and|ou|et|de|do|da|du|del|della|dal|di|la|le|ao|al|au|"
    r"geoc(?:entric)?|greenwich|paris|washington"
)
# The heading of the Connaissance des Temps, whose column is noon less our equation of time.
_MEAN_TIME_OF_NOON = rf"(?:{v.MEAN} {v.TIME}|{v.TIME} {v.MEAN}) (?:at|of|au|a|ao|al)"
_DAYS = re.compile(
    r"(?:d|days?|dates?|dias?|data|giorn[oi]|jours?|dies|month days?|m d|d m)"
    r"(?: (?:of|the|do|da|del|della|du|de|la|month|mo|me[sz]e?|mois|mensis|week|semana"
    r"|settimana|semaine))*"
)
_CALENDAR_WORDS = {
    "year": r"year|ann?o|annee|annus",
    "month": r"months?|me[sz]|mes[ei]|mois|mensis",
    "weekday": r"week ?days?|w d|d w|week|feriae?|.* (?:week|semana|settimana|semaine)",
    "hour": r"h|hours?|horas?|or[ae]|heures?",
}


@dataclass(frozen=True)
class Heading:
    """What the heading of an old almanac's column says.

    `quantity` is our name for what a column holds, or the letter of a day number, or empty.

    `instant` is as in a `Title`. `body` is "sun" or "moon" if the heading names one. A radius
    vector is `from_the_sun`. With `mean_time_of_noon`, the equation of time is given as the clock's
    reading at apparent noon.
    """

    text: str
    quantity: str = ""
    instant: str = ""
    logarithm: bool = False
    mean_time_of_noon: bool = False
    body: str = ""
    from_the_sun: bool = False


@lru_cache(1024)
def read_heading(text: str) -> Heading:
    """Return the parts of a heading. A word that is not understood leaves it with no quantity."""
    words = v.plain(re.sub(r"['’][sS]\b", "", text))
    instant = instant_named(words)
    if instant == "apparent-noon" and re.match(_MEAN_TIME_OF_NOON, words):
        return Heading(text, "equation_of_time_s", instant, mean_time_of_noon=True)
    logarithm = v.says(_LOGARITHM, words)
    if letter := _LOGARITHM_OF_LETTER.fullmatch(text):
        return Heading(text, letter[1], instant, logarithm)
    quantity = _quantity(_without(f"(?:a )?(?:{INSTANT})|{_LOGARITHM}", words))
    bodies = [body for body, pattern in _BODIES.items() if _without(pattern, words) != words]
    if len(bodies) > 1:  # A lunar distance, say.
        return Heading(text)
    is_radius = quantity == "distance_au" and not v.says(r"dist\w*", words)
    body = "".join(bodies) if quantity != "gast_deg" else ""
    return Heading(text, quantity, instant, logarithm, body=body, from_the_sun=is_radius)


def names_only_an_instant(text: str) -> bool:
    """Return whether a text is such as "Midnight" or "At Apparent Noon"."""
    words = v.plain(text)
    return bool(instant_named(words)) and not _without(f"{INSTANT}|{_FILLERS}|a", words)


def calendar_part(text: str) -> str:
    """Return what part of the date a heading names: day, month, year, weekday, hour or ""."""
    before, _, bracketed = text.rpartition(" (")
    words = v.plain(before if before and v.names_a_clock(f"({bracketed}") else text)
    for part, pattern in _CALENDAR_WORDS.items():
        if re.fullmatch(pattern, words):
            return part
    return "day" if _DAYS.fullmatch(words) else ""


def _quantity(words: str) -> str:
    if re.fullmatch(rf"{v.MEAN} {_SIDEREAL}( {v.TIME})?", words):
        return "gmst_deg"
    signs = f"{v.SUN_AHEAD}|{v.SUN_BEHIND}|{v.ADD}|{v.SUBTRACT}"
    if re.fullmatch(f"(?:{v.SUN_AHEAD}|{v.SUN_BEHIND})(?: (?:of|the|than|sun|clock))*", words):
        return "equation_of_time_s"
    bare = _without("|".join([*_BODIES.values(), _FILLERS, v.APPARENT]), words)
    # Each quantity allows its own further words: "Mean longitude" is not our longitude.
    further = {
        "dec_deg": f"{v.NORTH}|{v.SOUTH}",
        "latitude_deg": f"{v.NORTH}|{v.SOUTH}",
        "equation_of_time_s": f"{signs}|{v.MEAN}|{v.TIME}|a|fast|slow",
        "gast_deg": v.TIME,
        "distance_au": _EARTH,
    }
    for name, pattern in QUANTITIES.items():
        if re.fullmatch(pattern, _without(further.get(name, "(?!)"), bare)):
            return name
    return ""


def _without(pattern: str, words: str) -> str:
    return " ".join(re.sub(rf"(?<!\S)(?:{pattern})(?!\S)", "", words).split())
