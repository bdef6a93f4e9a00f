"""A workbook's cell as its author sees it, since 3.40 and 45% are held as 3.4 and 0.45."""

import re
from datetime import datetime, time
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

# Colours, padding and escapes, which print nothing.
_SILENT = re.compile(r'\[[^$\]]*\]|\[\$(?=[^\]]*\])|(?:-[0-9A-Fa-f]+)?\]|[_*].|[\\"]')
_NUMBER = re.compile(r"([^#0?]*)([#,]*)(0*)(?:\.(0*)(#*))?([^#0?]*)")


def as_shown(cell: Any) -> object:
    """Return a cell's text by its number format, or its bare value if we cannot follow that."""
    value = cell.value
    if isinstance(value, datetime | time) and not value.second and not value.microsecond:
        text = str(value).removesuffix(" 00:00:00")
        return text if "s" in cell.number_format.lower() else text.removesuffix(":00")
    if type(value) not in (int, float):
        return value
    found = _NUMBER.fullmatch(_SILENT.sub("", cell.number_format.split(";")[0]))
    if not found or not (found[2] or found[3]) or abs(value) > 1e12:
        return value
    before, grouping, zeros, places, optional, after = found.groups("")
    number = Decimal(f"{value:.15g}") * (100 if "%" in after else 1)
    most = min(len(places + optional), 12)
    number = number.quantize(Decimal(10) ** -most, ROUND_HALF_UP)
    whole, _, decimals = f"{abs(number):{',' * (',' in grouping)}f}".partition(".")
    decimals = decimals.rstrip("0").ljust(len(places), "0")
    sign = "-" if number < 0 else ""
    before = before.lstrip("+") if sign else before
    return f"{sign}{before}{whole.zfill(len(zeros))}{'.' * bool(decimals)}{decimals}{after}"
