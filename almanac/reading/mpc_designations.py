"""Unpacks the Minor Planet Center's numbers and designations: columns 1 to 12 of a record."""

import re
import string
from functools import lru_cache

_BASE_62 = string.digits + string.ascii_uppercase + string.ascii_lowercase
# The second letter of a provisional designation runs through these again and again.
_ORDER_LETTERS = string.ascii_uppercase.replace("I", "")
# The first number, and the first cycle of those letters, that the older packed forms cannot hold.
_FIRST_TILDE_NUMBER, _FIRST_EXTENDED_CYCLE = 620_000, 620

_NUMBER = re.compile(r"[0-9A-Za-z][0-9]{4}")
_TILDE_NUMBER = re.compile(r"~[0-9A-Za-z]{4}")
_COMET = re.compile(r"([0-9]{4}| {4})([PCDXIA])")
_PROVISIONAL = re.compile(r"([A-L][0-9]{2})([A-Y])([0-9A-Za-z][0-9])([0A-Za-z])")
_EXTENDED = re.compile(r"_([0-9A-Za-z])([A-Y])([0-9A-Za-z]{4})")
_SURVEY = re.compile(r"(PL|T[123])S([0-9]{4})")


@lru_cache(1024)
def unpack(packed: str) -> tuple[str, str]:
    """Return the permanent and the provisional designation in 12 columns; either may be empty.

    `12893J98Q55S` gives 12893 and 1998 QS55. An observer's own name for a body is kept as it is.
    """
    first, second = packed[:5], packed[5:].strip()
    if comet := _COMET.fullmatch(first):
        return _comet(comet[1].strip(), comet[2], second)
    if _NUMBER.fullmatch(first):
        return str(10_000 * _from_base_62(first[0]) + int(first[1:])), _provisional(second)
    if _TILDE_NUMBER.fullmatch(first):
        return str(_FIRST_TILDE_NUMBER + _from_base_62(first[1:])), _provisional(second)
    if first.strip().isdecimal() and first.endswith(tuple(string.digits)):
        return first.strip(), _provisional(second)
    return "", _provisional(packed.strip())


def _comet(number: str, orbit_type: str, packed: str) -> tuple[str, str]:
    """Return a comet's designations, such as 73P-B and P/1994 P1-B."""
    permanent = f"{int(number)}{orbit_type}" if number else ""
    if re.fullmatch("[a-z]{1,2}", packed) and permanent:
        return f"{permanent}-{packed.upper()}", ""
    if permanent and _PROVISIONAL.fullmatch(packed) and packed[-1].islower():
        permanent += f"-{packed[-1].upper()}"
    return permanent, f"{orbit_type}/{_provisional(packed)}" if packed else ""


def _provisional(packed: str) -> str:
    """Return a designation such as 1998 QS55, 1995 O1 or 2040 P-L, or else the text itself."""
    if found := _SURVEY.fullmatch(packed):
        return f"{found[2]} {'-'.join(found[1])}"
    if found := _EXTENDED.fullmatch(packed):
        cycle, letter = divmod(_from_base_62(found[3]), len(_ORDER_LETTERS))
        year = 2000 + _from_base_62(found[1])
        return f"{year} {found[2]}{_ORDER_LETTERS[letter]}{_FIRST_EXTENDED_CYCLE + cycle}"
    if not (found := _PROVISIONAL.fullmatch(packed)):
        return packed
    packed_year, half_month, packed_count, last = found.groups()
    year = 100 * _from_base_62(packed_year[0]) + int(packed_year[1:])
    count = 10 * _from_base_62(packed_count[0]) + int(packed_count[1])
    if last.isupper():
        return f"{year} {half_month}{last}{count or ''}"
    fragment = "" if last == "0" else f"-{last.upper()}"
    return f"{year} {half_month}{count}{fragment}"


def _from_base_62(digits: str) -> int:
    value = 0
    for digit in digits:
        value = 62 * value + _BASE_62.index(digit)
    return value
