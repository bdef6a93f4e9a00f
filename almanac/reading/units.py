"""Units that a file states apart from its headings, as in a row of their own."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from almanac.reading import limits
from almanac.reading.cells import NO_VALUE, quoted, tidy
from almanac.reading.headings import BRACKETS, stated_unit, unit_named
from almanac.reading.stated import stated_frame, stated_time_scale

# Units that `unit_named` does not know. Most are known only so as not to be passed over.
_RARE_UNIT = re.compile(
    r"""(?ix) mag | [mµμu]as | milli-?arc\ ?sec\w* | [mµμu]rad | grads? | gons? | k?pc | ly
    | days? | mi(les?)? | ft | feet | [cm]m | px | pixels?"""
)
_RATE = re.compile(
    r"(?i)(?P<above>[^/.]+?)(?: ?/ ?[a-z]+| per [a-z]+|[ .][a-z]+[*^(]*[-−⁻][1¹]\)?)"
)
# These say how a value is written or counted, and leave its unit open.
_NO_UNIT = re.compile(
    r"""(?ix) y{4}.m+.d+.* | [dm]+.[dm]+.y{4}.* | iso[-\ ]?\d* | m?jd | serial | 190[04]
    | d\ h(\ m(\ s)?)? | none | text | string | dimensionless | unitless"""
)
# Such as h:m:s, dd:mm:ss or hh mm ss.ss, in which the first letter names the unit.
_SEXAGESIMAL = re.compile(r"(?i)[-+±s]?(?P<first>[hd])[hd]*[: ]?m+(?:[: ]?s+)?(?:\.[ms]+)?")
# A cell that starts so is a value: a number, an angle, a date or a time.
_VALUE = re.compile(r"[-+−–]? ?[.,]?\d|[^\W\d]+\.? \d")
# Such as 0.1arcsec and 10-3mag, which catalogues use.
_MULTIPLE = re.compile(r"(?:0\.0*1|10(?:\*\*|\^)?[-+]\d+|1e-?\d+)[ .]?[A-Za-z]\S*")


def unit_of(text: str) -> str:
    """Return our name for a unit; the text itself for a rare one or a rate; or else ""."""
    text = _bare(text)
    if found := _SEXAGESIMAL.fullmatch(text):
        return unit_named(found["first"])
    if named := unit_named(text):
        return named
    rate = _RATE.fullmatch(text)
    above = rate["above"] if rate else text
    return text.lower() if _RARE_UNIT.fullmatch(above) or (rate and unit_named(above)) else ""


def is_unit(text: str) -> bool:
    """Return whether a text is a unit, or may stand in a row of units, as `UT` or `J2000` may."""
    return bool(unit_of(text)) or qualifies(text)


def is_units_row(cells: Sequence[str]) -> bool:
    """Return whether a row holds no value, and names a unit or is all in brackets."""
    texts = [tidy(cell[: limits.LONGEST_VALUE]) for cell in cells[: limits.MOST_COLUMNS]]
    texts = [text for text in texts if text.lower() not in NO_VALUE]
    if not texts or any(_VALUE.match(text) and not _MULTIPLE.fullmatch(text) for text in texts):
        return False
    return any(map(is_unit, texts)) or all(text[0] in "([" for text in texts)


def column_unit(heading: str, below: str) -> str:
    """Return a column's unit, from its heading and from its cell in a row of units.

    A text in that row that we do not know is returned as it is, so that no command takes the
    column for one without a unit. Raises ValueError if the two disagree.
    """
    brackets = map(unit_of, BRACKETS.findall(heading))
    in_heading = next(filter(None, brackets), "") or stated_unit(heading)
    in_row = unit_of(below) or ("" if qualifies(below) else _bare(below).lower())
    if _are_at_odds(in_heading, unit_of(below)) or _scales_differ(heading, below):
        raise ValueError(
            f"the column {quoted(heading)} has {quoted(below)} as its unit, which contradicts its "
            "heading. Correct one of them"
        )
    return in_row or in_heading


def _are_at_odds(first: str, second: str) -> bool:
    """Return whether two units differ. Of a rate, only what it counts is compared."""
    sizes = set()
    for unit in first, second:
        rate = _RATE.fullmatch(unit)
        sizes.add(unit_of(rate["above"]) if rate else unit)
    # The yr of "pmra mas/yr" is no unit of its own; m may be minutes, and d days.
    sizes -= {"", "yr"}
    return len(sizes) > 1 and sizes not in ({"m", "min"}, {"deg", "day"}, {"deg", "days"})


def _scales_differ(heading: str, below: str) -> bool:
    scales = {_stated(stated_time_scale, text) for text in (heading, below)} - {""}
    return len(scales) > 1 and "TT" in scales


def qualifies(text: str) -> bool:
    """Return whether a text names a time scale, a frame or a way of writing, and so no unit."""
    text = _bare(text)
    if len(text.split()) > 3:
        return False
    names_one = _stated(stated_time_scale, text) or _stated(stated_frame, text)
    return bool(names_one or _NO_UNIT.fullmatch(text))


def unit_of_parts(texts: Sequence[str]) -> str:
    """Return what the row of units says of a value that stands in several columns.

    A later part's unit is its own, but its time scale or frame is that of the whole.
    """
    first, *later = texts
    return first or next(filter(qualifies, later), "")


def _stated(find: Callable[[str], str], text: str) -> str:
    """Return what `find` finds in a text, or "other" for something that commands will refuse."""
    with suppress(ValueError):
        return find(text)
    return "other"


def _bare(text: str) -> str:
    """Return a unit without the brackets or quotation marks round it."""
    text = text.strip("()[] ")
    return text[1:-1] if len(text) > 2 and text[0] == text[-1] == '"' else text
