"""The units of proper motions, parallaxes and velocities, however a catalogue spells them."""

import re
from contextlib import suppress

from almanac.reading.headings import BRACKETS
from almanac.reading.stars.fields import Field

_SPELLINGS = (
    (r"milli-?arc ?sec\w*|marcsec", "mas"),
    (r"[µμu]as|micro-?arc ?sec\w*", "uarcsec"),
    (r"arc[ -]?sec\w*|(?<![a-z])as\b|″|\"|''", "arcsec"),
    (r"\bsec(ond)?s?\b|ˢ", "s"),
    (r"parsecs?", "pc"),
    (r"[ _]per[ _]|(?<=[a-z])_", "/"),
    (r"\b(years?|y|a|annum)\b", "yr"),
    (r"\b(cy|century|cen|ha)\b", "hyr"),
    (r"[ .*·]+(h?yr|s) ?(\*\*|\^)?[({]?[-−⁻][1¹][)}]?", r"/\1"),
    (r" ?/ ?", "/"),
)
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
    from astropy import units

    spelt = text.lower()
    for pattern, replacement in _SPELLINGS:
        spelt = re.sub(pattern, replacement, spelt)
    spelt = re.sub(r"^(mas|arcsec|km) ?(yr|s)$", r"\1/\2", spelt)
    spelt = spelt.replace(" ", "")
    # A unit without a time, as in pmdec_mas, is that of a year's motion.
    if target == "arcsec/yr" and spelt in ("mas", "arcsec"):
        spelt += "/yr"
    with suppress(ValueError, TypeError, ArithmeticError):
        if _PLAUSIBLE.fullmatch(spelt):
            return float(f"{units.Unit(spelt, format='cds').to(target):.12g}") or None
    return None
