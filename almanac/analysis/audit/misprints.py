"""The simplest slip of the pen that turns the right value into the printed one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from almanac.edition.format import Format
from almanac.edition.sexagesimal import MINUS

WHOLE_UNITS = {
    "°": "degree",
    "′": "minute",
    "″": "second",
    "h": "hour",
    "m": "minute",
    "s": "second",
}

# A longer value came from a program, and some change of a digit would fit it by chance.
MOST_TYPED_FIGURES = 14

Fields = tuple[str, ...]


@dataclass(frozen=True)
class Figures:
    """A value as it stands in print. Each field counts for a sixtieth of the one before."""

    fields: Fields
    marks: Sequence[str]
    negative: bool = False

    @property
    def value(self) -> float:
        """In the unit of the first field."""
        return -_size(self.fields) if self.negative else _size(self.fields)

    def like(self, value: float) -> "Figures":
        """Another value, to the same fields and places."""
        places = len(self.fields[-1].partition(".")[2])
        first, *rest = Format("number", tuple(self.marks), places).fields(value)
        return Figures((first.removeprefix(MINUS), *rest), self.marks, first.startswith(MINUS))

    def __str__(self) -> str:
        return MINUS * self.negative + marked(self.fields, self.marks)


def marked(fields: Sequence[str], marks: Sequence[str]) -> str:
    raised = {"h": "ʰ", "m": "ᵐ", "s": "ˢ"}
    signs = (raised.get(mark, " " * mark.isalpha() + mark) for mark in marks)
    return " ".join(field + sign for field, sign in zip(fields, signs, strict=True))


def suggest(printed: Figures, expected: float, tolerance: float) -> str:
    """The kind of misprint and the mended value, if one lands within `tolerance` of `expected`."""
    if abs(-printed.value - expected) <= tolerance:
        mended = Figures(printed.fields, printed.marks, not printed.negative)
        kind = "wrong sign: read +" if printed.negative else "lost sign: read "
        return f"{kind}{mended}"
    if len("".join(printed.fields)) > MOST_TYPED_FIGURES:
        return ""
    size = -expected if printed.negative else expected
    for mend in (_whole_units, _swapped_digits, _wrong_digits, _lost_digits):
        misses = [
            (abs(_size(fields) - size), kind, fields)
            for kind, fields in mend(printed, size)
            if fields != printed.fields and all(float(field) < 60 for field in fields[1:])
        ]
        if misses and min(misses)[0] <= tolerance:
            _, kind, fields = min(misses)
            return f"{kind}: read {Figures(fields, printed.marks, printed.negative)}"
    return ""


def _whole_units(printed: Figures, size: float) -> Iterator[tuple[str, Fields]]:
    """One more or less in a field before the last, with any carry into the fields before it."""
    fields = printed.fields
    for rank, mark in enumerate(printed.marks[:-1]):
        count = round(_size(fields[: rank + 1]) * 60**rank) + (1 if size > _size(fields) else -1)
        if count < 0 or mark not in WHOLE_UNITS:
            continue
        mended = list(fields)
        for place in range(rank, -1, -1):
            count, part = divmod(count, 60) if place else (0, count)
            mended[place] = str(part).zfill(2 if place else 1)
        yield f"a whole {WHOLE_UNITS[mark]}", tuple(mended)


def _swapped_digits(printed: Figures, size: float) -> Iterator[tuple[str, Fields]]:
    for rank, field in enumerate(printed.fields):
        for left, right in pairwise(at for at, sign in enumerate(field) if sign != "."):
            digits = list(field)
            digits[left], digits[right] = field[right], field[left]
            yield "swapped digits", _with(printed.fields, rank, "".join(digits))


def _wrong_digits(printed: Figures, size: float) -> Iterator[tuple[str, Fields]]:
    gap = size - _size(printed.fields)
    for rank, field in enumerate(printed.fields):
        point = len(field.partition(".")[0])
        for at, sign in enumerate(field):
            if sign != ".":
                worth = 10.0 ** (point - at - (at < point)) / 60**rank
                digit = round(min(max(int(sign) + gap / worth, 0), 9))
                mended = f"{field[:at]}{digit}{field[at + 1 :]}"
                yield "one wrong digit", _with(printed.fields, rank, mended)


def _lost_digits(printed: Figures, size: float) -> Iterator[tuple[str, Fields]]:
    first = printed.fields[0]
    digit = round((size - _size(printed.fields)) / 10 ** len(first.partition(".")[0]))
    if 1 <= digit <= 9:
        yield "a lost first digit", _with(printed.fields, 0, f"{digit}{first}")


def _with(fields: Fields, rank: int, field: str) -> Fields:
    return *fields[:rank], field, *fields[rank + 1 :]


def _size(fields: Fields) -> float:
    return float(sum(float(field) / 60**rank for rank, field in enumerate(fields)))
