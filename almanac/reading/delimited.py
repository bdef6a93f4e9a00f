"""CSV and its like: text with a comma, a semicolon, a tab or a bar between the cells."""

import csv
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from almanac.errors import AlmanacError
from almanac.reading import aligned, layout, limits
from almanac.reading.cells import Row, is_comment, is_rule
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile

# The comma comes last, since in a file of one column it is a decimal mark.
DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}


def read(file: UserFile) -> RawTable:
    """Return the table of a text file, cut at the delimiter that gives the best headings.

    Spaces are tried as a delimiter too, where no other is plainly right.
    """
    grids = [Delimited(file, delimiter) for delimiter in DELIMITERS]
    (named, _, _), grid, header = layout.best_headings(file, grids)[0]
    is_cut = grid.cuts_rows_like(header)
    if not (named and is_cut) and (table := _aligned_instead(file, named, is_cut, len(header[1]))):
        return table
    is_plain = grid.name == "," or len(header[1]) == 1
    kind = "CSV" if is_plain else f"text with {DELIMITERS[grid.name]} between its cells"
    raw = layout.table_below(file, grid, header, kind)
    return replace(raw, has_semicolons=grid.name == ";")


def _aligned_instead(file: UserFile, named: int, is_cut: bool, width: int) -> RawTable | None:
    """Return the file as aligned by spaces, if that suits it better than its best delimiter.

    The delimiter found `width` headings, which `named` so many wanted columns.
    """
    named_by_spaces = aligned.named_columns(file)
    if named_by_spaces > 1:
        return aligned.read(file) if named_by_spaces > named or width == 1 else None
    if named or (is_cut and not named_by_spaces):
        return None
    # With so little to show that it is aligned, the missing columns are the fault to tell of.
    with suppress(AlmanacError):
        return aligned.read(file)
    return None


@dataclass(frozen=True)
class Delimited:
    """A text file cut at one delimiter, which is its `name`."""

    file: UserFile
    name: str

    def line(self, cells: Sequence[str]) -> str:
        joint = ", " if self.name == "," else self.name
        return joint.join(filter(str.strip, cells))

    def cuts_rows_like(self, header: Row) -> bool:
        """Return whether the delimiter cuts the headings, and most rows below, into cells."""
        number, headings = header
        rows = [cells for below, cells in self.top() if below > number]
        rows = [cells for cells in rows if not (is_rule(cells) or is_comment(cells))]
        if self.name == "\t":
            # Tabs may only stand for some of the spaces that align a table.
            if any("  " in heading.strip() for heading in headings):
                return False
            if 2 * sum("  " in "\t".join(map(str.strip, cells)) for cells in rows) > len(rows):
                return False
        return len(headings) > 1 and 2 * sum(len(cells) > 1 for cells in rows) >= len(rows)

    def top(self) -> Iterator[Row]:
        reader = csv.reader(self.file.lines(), delimiter=self.name, skipinitialspace=True)
        number = 1
        with suppress(csv.Error):  # It is some other delimiter, or `below` will tell.
            for cells in islice(reader, limits.TOP_ROWS):
                yield number, cells
                number = reader.line_num + 1

    def below(self, header: Row) -> Iterator[Row]:
        first, width = header[0], len(header[1])
        lines = islice(self.file.lines(), first - 1, None)
        reader = csv.reader(lines, delimiter=self.name, skipinitialspace=True)
        has_quotes = b'"' in self.file.utf8
        number = first
        try:
            next(reader, None)
            number = first + reader.line_num
            for cells in reader:
                if len(cells) > width and "".join(cells[width:]).strip() and cells[0][:1] != "#":
                    self._check_width(number, cells, width)
                if has_quotes and "\n" in "".join(cells) and self._swallows_rows(cells, width):
                    raise csv.Error
                yield number, cells
                number = first + reader.line_num
        except csv.Error:
            raise AlmanacError(
                f"{self.file.path}, near row {number}: a quotation mark opens a cell and is not "
                "closed. Close it or take it out."
            ) from None

    def _check_width(self, number: int, cells: list[str], width: int) -> None:
        """Refuse a row with more cells than headings, unless it is a sentence with commas."""
        if any(map(str.isdecimal, "".join(cells[1:]))) or not cells[0][:1].isalpha():
            raise AlmanacError(
                f"{self.file.path}, row {number}, has {len(cells)} cells under {width} headings. "
                f"Put quotation marks round any cell that holds {self.name!r}."
            )

    def _swallows_rows(self, cells: list[str], width: int) -> bool:
        """Return whether a cell of several lines holds whole rows, after an unclosed quote."""
        lines = (line for cell in cells for line in cell.split("\n")[1:])
        return any(
            line.count(self.name) >= width - 1 and sum(map(str.isdecimal, line)) > 3
            for line in lines
        )
