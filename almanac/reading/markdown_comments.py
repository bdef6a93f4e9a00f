"""Takes HTML comments out of Markdown before it is parsed, as if they had never been typed.

A comment may then span paragraphs, or hide one row of a table, without ending what it stands in.
"""

import re
from itertools import count
from pathlib import Path

from almanac.edition import markdown_syntax as syntax
from almanac.errors import AlmanacError

# A stray backtick in one comment makes the next look like code until the first has gone.
MOST_PASSES = 5
_OPENING = re.compile(r"(?<!\\)<!--")
# The reader has already removed any control characters of the user's.
_MARK = "\x01"

# The lines of a text, by their numbers in the user's file.
Lines = dict[int, str]


def without_comments(source: str, path: Path) -> Lines:
    """Return the lines that are left. What looks like a comment in code is kept."""
    lines = dict(enumerate(source.split("\n"), 1))
    for _ in range(MOST_PASSES):
        earlier, lines = lines, _one_pass(lines, path)
        if lines == earlier:
            return lines
    raise AlmanacError(f"{path} has comments that look like code. Remove the backticks in them.")


def _one_pass(lines: Lines, path: Path) -> Lines:
    source, numbers = "\n".join(lines.values()), list(lines)
    in_code = _openings_in_code(source)
    marked, end = "", 0
    for index, opening in enumerate(_OPENING.finditer(source)):
        if index in in_code or opening.start() < end:
            continue
        closing = source.find("-->", opening.start() + 2)
        if closing < 0:
            line = numbers[source.count("\n", 0, opening.start())]
            raise AlmanacError(f"{path}, line {line}: the comment has no end. Close it with -->.")
        breaks = source.count("\n", opening.start(), closing)
        marked += source[end : opening.start()] + _MARK + f"\n{_MARK}" * breaks
        end = closing + len("-->")
    return {
        number: re.sub(f"(?:^|(?<= )){_MARK} +|{_MARK}", "", line)
        for number, line in zip(numbers, (marked + source[end:]).split("\n"), strict=True)
        if _MARK not in line or line.strip(f"{_MARK}> \t")
    }


def _openings_in_code(source: str) -> set[int]:
    """Return the indexes of the `<!--` that stand in code, found by numbering them all."""
    indexes = count()
    numbered, found = _OPENING.subn(lambda _: f"{_MARK}{next(indexes)}<!--", source)
    blocks = syntax.parse_unchecked(numbered) if found else []
    tokens = (token for block in blocks for token in block.children or [block])
    code = (each.content for each in tokens if each.type in ("fence", "code_block", "code_inline"))
    return set(map(int, re.findall(rf"{_MARK}(\d+)", "".join(code))))
