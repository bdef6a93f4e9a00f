"""The words for the frame and the epoch of places, and for the point that they are seen from."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from almanac.errors import AlmanacError

APPARENT, J2000, B1950, MEAN_OF_DATE = "apparent", "j2000", "b1950", "mean"
J2000_GEOMETRIC, J2000_APPARENT = "j2000_geometric", "j2000_apparent"
FRAME_WORDS = {
    APPARENT: "apparent places, of the true equinox of date",
    J2000: "astrometric places of J2000 (ICRF)",
    J2000_GEOMETRIC: "places of J2000 (ICRF), geometric",
    J2000_APPARENT: "places of J2000 (ICRF), with aberration",
    B1950: "astrometric places of B1950 (FK4)",
    MEAN_OF_DATE: "places of the mean equinox of date, without aberration",
}
# Those of Hipparcos and of Gaia's releases. Any other year may be an equinox.
CATALOGUE_EPOCHS = (1991.25, 2015.0, 2015.5, 2016.0)

_ICRS = r"icr[fs]\d?"
_J2000 = rf"{_ICRS}|fk5|eme ?2000|j ?2000(?:\.0+)?"
_B1950 = r"fk4|b ?1950(?:\.0+)?"
_APPARENT = (
    r"(?:(?:a|r|airls|airless|rfct)-)?(?:app(?:r|ar|arent(?:es?|i)?)?|aparentes?|scheinbare?)"
)
_NOT_OF_PLACES = r"(?!\.? (?:noon|midn|time|sid|solar|diam|semi|mag|vis|bright|size|motion|horiz))"
# Horizons' ObsEcLon and ObsEcLat are always on the ecliptic of date.
_OF_DATE = r"of[ -]?(?:the )?date|jnow|obsecl(?:on|at)"
_ASTROMETRIC = r"astrom(?:etric[ao]?)?"
_YEAR = r"((?:1[5-9]|2[01])\d\d(?:[.,]\d+)?)(?![\d+]|-\d)"
_LINK = r"[\s=:,;-]{0,4}(?:(?:of|is|de|del) )?[jb]? ?"
_EPOCH = re.compile(rf"(?<![a-z])[eé]p(?:och[ea]?|oca|oque)?(?: and equinox)?{_LINK}{_YEAR}")
_EQUINOX = re.compile(
    r"(?<![a-z])(?:eq|[eéä]quin[oó](?:xe?|[cz]c?io|ktium)|precessed to|besselian)"
    rf"(?: and (?:epoch|equator|ecliptic))?{_LINK}{_YEAR}"
)
# SIMBAD's headings end with the frame, the epoch and the equinox: (FK5,J2000/2000).
_SIMBAD = re.compile(rf"(\w+), ?([jb]\d{{4}}[\d.]*)/{_YEAR}")
_YEAR_IN_LABEL = re.compile(rf"(?<![\d.]){_YEAR}")
# In a sentence, a year alone may mean anything.
_YEAR_IN_PROSE = re.compile(
    rf"(?:(?<![a-z])[jb] ?|(?<![\d.])(?=(?:18[57]5|1900|1950|2000)\.0+\b)"
    r"|\((?=(?:18[57]5|1900|1950|2000)\))"
    rf"|coord\w*(?::| are) |mean (?:places|positions) (?:for|of) ){_YEAR}"
)
_OF_PLACES = (
    r"posi[tcçz]\w*|places?|coord\w*|equinox|equator|frame|r\.?a|ascensions?|dec|declin\w*"
    r"|ephemer\w*|longitudes?|geocentric|topocentric|all|values"
)
_OTHER_SYSTEM = r"s?gal|galactic|cirs|tete|gcrs|altaz"
# A season, a frame that the places have left, and a catalogue's name.
_ASIDE = re.compile(
    r"\b(march|september|spring|vernal|autumn(al)?) equinox|\bfrom (the )?(b ?1950(\.0)?|fk[45])"
)
_REFRACTED = (
    r"(?<!not )(?<!no )(?<!não )(?<!non )(?:refracted"
    r"|(?:inclu\w+|with|affected by|co[mn]|mit|avec) (?:the |l?a )?(?:atmospheric )?"
    r"r[eéi]fra\w+(?:one?|ão))|r[eéi]fra\w+ (?:is )?inclu[dsí]\w+"
    r"|(?:(?:not |un)corrected|(?:no|without) (?:correction|allowance)) for (?:\w+ )?refraction"
    r"|refraction (?:is |was |has )?not (?:been )?(?:removed|corrected|allowed for|taken out)"
)
_FRAME_TERMS = re.compile(
    rf"(?:{_J2000}|{_B1950}|(?<![\d.])(?:2000|1950)(?:\.0+)?(?!\d)|(?<![a-z])"
    rf"(?!obsec)(?:{_APPARENT}|{_OF_DATE}|{_ASTROMETRIC}|(?:true|mean) (?:equinox|equator)|equinox"
    r"|geocentric|topocentric|airless))(?![a-z])"
)


class StatedFrame(NamedTuple):
    """A key of `FRAME_WORDS` or none, and the Julian year for which stars' places hold.

    "J2000" alone leaves open whether light time is allowed for. The two flags settle that.
    """

    frame: str = ""
    epoch: float | None = None
    is_astrometric: bool = False
    is_geometric: bool = False


def frame_in(text: str, *, is_label: bool = True) -> StatedFrame:
    """Return the frame that a text names. A label is a heading or a cell, and no sentence.

    Raises ValueError for a frame that cannot be used, and for two that differ.
    """
    text = _ASIDE.sub(" ", _plain(text))
    if found := _SIMBAD.search(text):
        equinox = "" if re.match(_ICRS, found[1]) else f"equinox {found[3]}"
        text = f"{found[1]} epoch {found[2]} {equinox}"
    others = _OTHER_SYSTEM if is_label else r"galactic(?= (?:coord|posi|place))"
    if found := re.search(rf"(?<![a-z])({others})(?![a-z])", text):
        raise ValueError(f"places in the frame “{found[1]}” are not converted")
    equinoxes, epoch = _years(text, is_label)
    if others_years := equinoxes - {1950, 2000}:
        raise ValueError(f"its equinox of {min(others_years):g} is not J2000, B1950 or of date")
    is_of_places = is_label or len(text.split()) < 4 or _has(_OF_PLACES, text)
    is_apparent = is_of_places and _has(_APPARENT + _NOT_OF_PLACES, text)
    is_of_date = is_of_places and _has(_OF_DATE, text)
    is_astrometric = is_of_places and _has(_ASTROMETRIC, text)
    is_j2000 = 2000 in equinoxes or _has(_J2000, _EPOCH.sub("", text))
    is_b1950 = 1950 in equinoxes or _has(_B1950, _EPOCH.sub("", text))
    if is_j2000 + is_b1950 + (is_apparent or is_of_date) > 1:
        raise ValueError("it mixes frames, such as apparent places and a fixed equinox")
    is_mean = _has(r"mean (?:equinox|equator|ecliptic)", text) or (is_astrometric and is_of_date)
    claims = {
        B1950: is_b1950,
        MEAN_OF_DATE: is_mean and not (is_j2000 or is_apparent),
        APPARENT: is_apparent or is_of_date or (_has("true equinox", text) and not is_j2000),
        J2000: is_j2000 or is_astrometric or epoch == 2000,
    }
    frame = next((frame for frame, is_named in claims.items() if is_named), "")
    return StatedFrame(frame, epoch, is_astrometric, is_of_places and _has("geometric", text))


def one_frame(frames: Iterable[StatedFrame]) -> StatedFrame:
    """Return all that some statements say together. Raises ValueError if they disagree."""
    names, epochs, astrometric, geometric = map(set, zip(StatedFrame(), *frames, strict=True))
    names, epochs = names - {""}, epochs - {None}
    if len(names) > 1 or len(epochs) > 1:
        raise ValueError(f"it gives two {'frames' if len(names) > 1 else 'epochs'}")
    frame, epoch = next(iter(names), ""), next(iter(epochs), None)
    return StatedFrame(frame, epoch, any(astrometric), any(geometric))


def read_frame_name(text: str) -> StatedFrame:
    """Return the frame of `--frame`."""
    try:
        stated = frame_in("mean equinox" if text.lower() == MEAN_OF_DATE else text)
    except ValueError:
        stated = StatedFrame()
    if not stated.frame:
        raise AlmanacError(f"Unknown frame {text!r}. Give J2000, ICRS, B1950, apparent or mean.")
    return stated


def option_name(frame: str) -> str:
    """Return a frame as `--frame` spells it."""
    return frame.capitalize() if frame[-1].isdecimal() else frame.replace("j2000_", "J2000 ")


def year_of(text: str) -> float | None:
    """Return the year of an epoch such as `J2016.0`, or None if the text is not one."""
    found = re.fullmatch(r"[Jj]? ?([12][0-9]{3}([.,][0-9]*)?)( ?yr)?", text.strip())
    return _number(found[1]) if found else None


def without_frame(heading: str) -> str:
    """Return a heading without its words for a frame: "r.a." for "R.A. J2000"."""
    return _FRAME_TERMS.sub(" ", _plain(heading)).strip()


def framed_name(name: str, frame: str) -> str:
    """Return our name for a coordinate in a frame: `ra_j2000_deg` for `ra_deg` in J2000."""
    if frame in ("", APPARENT):
        return name
    stem, _, unit = name.partition("_")
    return "_".join(filter(None, (stem, frame, unit)))


def is_refracted(heading: str) -> bool:
    """Return whether a heading says that refraction is included, as "R.A._(r-app)" does."""
    return _has(r"(?:r|rfct)-(?:app\w*|obsec\w+)|refracted", _plain(heading))


def says_refracted(sentence: str) -> bool:
    """Return whether a sentence says that refraction is still in the places."""
    return _has(_REFRACTED, _plain(sentence))


def stated_centre(text: str) -> str:
    """Return "geocentric", "topocentric", "heliocentric" and so on, or "" unless one is named."""
    words = r"(?:geo|topo|helio|bary|seleno)centric(?! dyn| coordinate t| julian| corr)"
    centres = set(re.findall(words, text.lower()))
    return centres.pop() if len(centres) == 1 else ""


def _years(text: str, is_label: bool) -> tuple[set[float], float | None]:
    """Return the equinoxes that a text gives as years, and its epoch."""
    epoch = _number(found[1]) if (found := _EPOCH.search(text)) else None
    equinoxes = set(map(_number, _EQUINOX.findall(text)))
    rest = _EPOCH.sub("", _EQUINOX.sub("", text))
    for year in map(_number, (_YEAR_IN_LABEL if is_label else _YEAR_IN_PROSE).findall(rest)):
        if year != 2000 and (year in CATALOGUE_EPOCHS or (year > 1950 and _has(_ICRS, text))):
            epoch = epoch or year
        else:
            equinoxes.add(year)
    # Before Hipparcos, "epoch 1950" was the usual way to name the equinox too.
    if epoch and epoch < 1990 and not equinoxes and not _has(_J2000, rest):
        equinoxes.add(epoch)
    return equinoxes, epoch


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _plain(text: str) -> str:
    return " ".join(text.lower().replace("_", " ").split())


def _has(forms: str, text: str) -> bool:
    """Return whether one of the forms stands as a word of its own."""
    return bool(re.search(rf"(?<![a-z])(?:{forms})(?![a-z])", text))
