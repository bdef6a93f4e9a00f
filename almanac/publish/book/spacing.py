"""Builds lines of text in which every piece starts at an exact place."""

from functools import cache
from itertools import combinations_with_replacement

from almanac.publish.metrics import advances, width

EM_SPACE = "\u2003"
SPACES = EM_SPACE + "\u2002\u2004\u2005\u2009\u2006\u200a"
# In thousandths of the type size: under a tenth of a point, which no printer shows.
TOLERANCE = 6


class Line:
    def __init__(self) -> None:
        self.text = ""
        self._end = 0

    def put(self, text: str, start: float) -> None:
        if text:
            spaces, filled = _padding(round(start) - self._end)
            self.text += spaces + text
            self._end += filled + width(text)

    def centre(self, text: str, start: float, stop: float) -> None:
        self.put(text, (start + stop - width(text)) / 2)


@cache
def _padding(gap: int) -> tuple[str, int]:
    """The fewest fixed spaces that fill a gap, and their width."""
    ems = max(0, gap // 1000 - 1)
    rest = gap - 1000 * ems
    spaces = min(
        _runs().items(), key=lambda run: (max(abs(run[0] - rest), TOLERANCE), len(run[1]))
    )[1]
    return EM_SPACE * ems + spaces, 1000 * ems + width(spaces)


@cache
def _runs() -> dict[int, str]:
    """The shortest run of spaces for each width up to two ems."""
    runs: dict[int, str] = {}
    for count in range(6):
        for run in combinations_with_replacement(SPACES, count):
            runs.setdefault(sum(advances()[space] for space in run), "".join(run))
    return {total: run for total, run in runs.items() if total <= 2000}
