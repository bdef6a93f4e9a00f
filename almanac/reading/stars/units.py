"""The units of proper motions, parallaxes and velocities, however a catalogue spells them."""

import math
import re
import warnings

from almanac.reading.headings import BRACKETS
from almanac.reading.stars.fields import Field

_SPELLINGS = (
    (r"milli-?arc ?sec\w*|marcsec", "mas"),
    (r"[µμ]as|micro-?arc ?sec\w*", "uas"),
    (r"arc[ -]?sec\w*|(?<![a-z])as\b|″|\"|''", "arcsec"),
    (r"\bsec(ond)?s?\b|ˢ", "s"),
    (r"[ _]per[ _]|(?<=[a-z])_", "/"),
    (r"\b(years?|y|a|annum)\b", "yr"),
    (r"\b(cy|century|cen|ha)\b", "hyr"),
    (r"[ .*·]+(h?yr|s) ?(\*\*|\^)?[({]?[-−⁻][1¹][)}]?", r"/\1"),
    (r" ?/ ?", "/"),
)
# These need no library. Each is in arcseconds, arcseconds a year or km/s.
_USUAL = {
    ("mas", "arcsec"): 1e-3,
    ("arcsec", "arcsec"): 1.0,
    ("mas", "arcsec/yr"): 1e-3,
    ("mas/yr", "arcsec/yr"): 1e-3,
    ("arcsec", "arcsec/yr"): 1.0,
    ("arcsec/yr", "arcsec/yr"): 1.0,
    ("km/s", "km/s"): 1.0,
}
_PLAUSIBLE = re.compile(r"(\d{1,4}(\.\d{1,6})?([-+]\d)? ?)?[a-z]{1,10}(/[a-z]{1,6})?", re.ASCII)
_ENDING = re.compile(
    r"(?i)(?:[ _,]|(?<=ra)|(?<=dec)|(?<=plx)|(?<=parallax))(?:in )?"
    r"((?:m?as|(?:milli)?arcsec|km)[a-z]*(?:[ _/].*)?)$"
)
_NO_UNIT = re.compile(r"(?i)icr[sf]|fk5|j?2000(\.0)?|[\w *×]{0,20}cos.{0,9}")


def stated_units(field: Field) -> list[str]:
    """Return what a column's heading and its declaration give as its unit, in the file's words."""
    in_heading = BRACKETS.findall(field.heading) or _ENDING.findall(field.label)
    texts = (text.strip("()[] ") for text in (field.unit, *in_heading))
    return [text for text in texts if text and not _NO_UNIT.fullmatch(text)]


def size_in(text: str, target: str) -> float | None:
    """Return one of the unit `text` in the unit `target`, or None if it is no such unit."""
    spelt = text.lower()
    for pattern, replacement in _SPELLINGS:
        spelt = re.sub(pattern, replacement, spelt)
    spelt = re.sub(r"^(mas|arcsec|km) ?(yr|s)$", r"\1/\2", spelt)
    if (spelt, target) in _USUAL:
        return _USUAL[spelt, target]
    return _by_astropy(spelt, target) if _PLAUSIBLE.fullmatch(spelt) else None


def _by_astropy(spelt: str, target: str) -> float | None:
    from astropy import units

    for notation in ("cds", "generic"):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                size = float(units.Unit(spelt, format=notation).to(target))
        except (ValueError, TypeError, ArithmeticError):
            continue
        return size if 0 < size < math.inf else None
    return None
