"""Sets a grid as lines of text, which WeasyPrint lays out seven times as fast as table cells.

Lengths without a unit in their name are in thousandths of the type size.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby

from almanac.publish.book.spacing import Line
from almanac.publish.document import Field, Grid, Stack
from almanac.publish.metrics import width, wrap

LARGEST_PT, SMALLEST_PT = 9.5, 8.0
FIELD_GAP = 333
LEAST_GAP, GOOD_GAP, MOST_GAP = 600, 1100, 5000
NARROWEST_WRAPPED_TEXT = 7000


@dataclass(frozen=True)
class Rule:
    """Under the heading that spans a group of columns."""

    left_pt: float
    width_pt: float


class Panel:
    """A grid fitted to a width."""

    def __init__(self, grid: Grid, width_pt: float, size_pt: float | None = None) -> None:
        self.grid, self.width_pt = grid, width_pt
        self._fields = [[_field_width(field) for field in stack.fields] for stack in grid.stacks]
        self._choose_size(size_pt)
        self._place_columns()

    @property
    def heading_lines(self) -> list[str]:
        """Each heading stands at the foot of its space, above the middle of its column."""
        wrapped = [
            wrap(stack.heading, stop - start + 1)
            for stack, (start, stop) in zip(self.grid.stacks, self._columns, strict=True)
        ]
        lines = [Line() for _ in range(max(map(len, wrapped)))]
        for stack, texts, (start, stop) in zip(
            self.grid.stacks, wrapped, self._columns, strict=True
        ):
            for line, text in zip(lines[len(lines) - len(texts) :], texts, strict=True):
                if _is_words(stack):
                    line.put(text, start)
                else:
                    line.centre(text, start, stop)
        return [line.text for line in lines]

    @property
    def group_line(self) -> str:
        line = Line()
        for group, first, last in self._groups():
            line.centre(group, self._columns[first][0], self._columns[last][1])
        return line.text

    @property
    def rules(self) -> list[Rule]:
        spans = [(self._columns[a][0], self._columns[b][1]) for _, a, b in self._groups()]
        return [Rule(a * self.size_pt / 1000, (b - a) * self.size_pt / 1000) for a, b in spans]

    @property
    def unit_line(self) -> str:
        """Each unit stands over the digits that it names."""
        line = Line()
        for field, start, stop in self._slots:
            longest = max(field.texts, key=len, default="").lstrip("+−")
            digits = min(
                width(longest if "." in longest or "," in longest else longest[-2:]), stop - start
            )
            line.centre(field.mark, stop - max(digits, width(field.mark)), stop)
        return line.text

    def row(self, index: int, above: int | None = None) -> list[str]:
        """The lines of a row. An elided field is left blank if the row `above` shows the same."""
        lines = [Line()]
        for field, start, stop in self._slots:
            text = field.texts[index]
            if field.elided and above is not None and field.texts[above] == text:
                continue
            if not field.left:
                lines[0].put(text, stop - width(text))
            elif width(text) <= stop - start + 1:
                lines[0].put(text, start)
            else:
                for number, part in enumerate(wrap(text, stop - start)):
                    lines += [Line()] * (number == len(lines))
                    lines[number].put(part, start)
        return [line.text for line in lines]

    def line_count(self, rows: Sequence[int]) -> int:
        return sum(len(self.row(index)) for index in rows) if self._wraps else len(rows)

    def _choose_size(self, size_pt: float | None) -> None:
        """The largest type that fits; then wrap the widest text; and shrink only if all else fails."""
        gaps = len(self.grid.stacks) - 1
        self._heading_depth = 2
        fitting_pt = self.width_pt * 1000 / (sum(self._widths()) + GOOD_GAP * gaps)
        self.size_pt = size_pt or max(SMALLEST_PT, min(LARGEST_PT, int(fitting_pt * 4) / 4))
        self._wraps = False

        def excess() -> float:
            return sum(self._widths()) + LEAST_GAP * gaps - self.width_pt * 1000 / self.size_pt

        if excess() > 0:
            self._heading_depth = 3
        words = [w for w, s in zip(self._fields, self.grid.stacks, strict=True) if _is_words(s)]
        while excess() > 0 and words and max(words)[0] > NARROWEST_WRAPPED_TEXT:
            max(words)[0] -= min(500, excess() + 1)
            self._wraps = True
        if excess() > 0:
            self.size_pt = self.width_pt * 1000 / (sum(self._widths()) + LEAST_GAP * gaps)

    def _widths(self) -> list[float]:
        widths = [
            max(
                _body_width(fields),
                _heading_width(stack.heading, _body_width(fields), self._heading_depth),
            )
            for stack, fields in zip(self.grid.stacks, self._fields, strict=True)
        ]
        for group, first, last in self._groups():
            lack = width(group) - sum(widths[first : last + 1]) - LEAST_GAP * (last - first)
            for index in range(first, last + 1):
                widths[index] += max(0, lack) / (last - first + 1)
        return widths

    def _place_columns(self) -> None:
        widths = self._widths()
        spare = self.width_pt * 1000 / self.size_pt - sum(widths)
        # A column with no heading belongs to the one before, as E or W does to an elongation.
        close = [not stack.heading for stack in self.grid.stacks[1:]]
        spare -= FIELD_GAP * sum(close)
        open_count = close.count(False)
        gap = min(MOST_GAP, spare / max(1, open_count))
        if gap > 2 * GOOD_GAP:
            gap = min(gap, spare / (open_count + 0.6))
        margin = (spare - gap * open_count) / 2
        steps = (w + (FIELD_GAP if near else gap) for w, near in zip(widths, close, strict=False))
        starts = list(accumulate(steps, initial=margin))
        self._columns = [(start, start + w) for start, w in zip(starts, widths, strict=True)]
        self._slots: list[tuple[Field, float, float]] = []
        for stack, fields, (start, stop) in zip(
            self.grid.stacks, self._fields, self._columns, strict=True
        ):
            at = start if _is_words(stack) else (start + stop - _body_width(fields)) / 2
            for field, field_width in zip(stack.fields, fields, strict=True):
                self._slots.append((field, at, at + field_width))
                at += field_width + FIELD_GAP

    def _groups(self) -> Iterator[tuple[str, int, int]]:
        for group, members in groupby(enumerate(self.grid.stacks), lambda pair: pair[1].group):
            indices = [index for index, _ in members]
            if group:
                yield group, indices[0], indices[-1]


def _is_words(stack: Stack) -> bool:
    return len(stack.fields) == 1 and stack.fields[0].left


def _field_width(field: Field) -> float:
    return max(width(field.mark), *map(width, field.texts), 0)


def _body_width(fields: Sequence[float]) -> float:
    return sum(fields) + FIELD_GAP * (len(fields) - 1)


def _heading_width(heading: str, body: float, depth: int) -> float:
    """The narrowest that a heading can be in `depth` lines; one that nearly fits stays whole."""
    if width(heading) <= body + 1200:
        return width(heading)
    words = heading.split(" ")
    runs = (" ".join(words[a:b]) for b in range(len(words) + 1) for a in range(b))
    candidates = sorted(w for w in map(width, runs) if w >= max(map(width, words)))
    return next(w for w in candidates if len(wrap(heading, w)) <= depth)
