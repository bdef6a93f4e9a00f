"""The sheets of an xlsx file, as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from almanac.errors import AlmanacError, unknown
from almanac.reading import layout, limits
from almanac.reading.as_shown import as_shown
from almanac.reading.cells import Row, Stored, quoted
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile

_FILLED_ROW = re.compile(rb"</(?:v|is)></c></row>")
_HIDDEN = re.compile(rb"""<(?:\w+:)?(?:row|col) [^<>]{0,500}hidden=["'](?:1|true)""")


def is_workbook(file: UserFile) -> bool:
    """Return whether a file starts as a zip archive does, which an xlsx workbook is."""
    return file.content.startswith(b"PK\x03\x04")


def recognise(file: UserFile) -> RawTable | None:
    """Return the table on the sheet with the best headings, or None if the file is no workbook."""
    if not is_workbook(file):
        return None
    sheets = worksheets(file.path, file.content, file.options.sheet)
    if file.options.as_typed:
        _refuse_hidden_cells(file)
    sheets = [replace(each, is_as_shown=file.options.as_typed) for each in sheets]
    candidates = layout.best_headings(file, sheets)
    best, sheet, (number, headings) = candidates[0]
    rivals = [quoted(each.name) for merit, each, _ in candidates if merit[0] == best[0] > 0]
    if len(rivals) > 1:
        raise AlmanacError(
            f"{file.path} has such a table on several sheets: {', '.join(rivals[:12])}. "
            f"Choose one with {'the key sheet' if file.options.as_typed else '--sheet'}."
        )
    # A heading that is merged over the three cells of an angle may end its row early.
    spare = min(2, max(limits.MOST_COLUMNS - len(headings), 0))
    if file.options.as_typed:
        spare += max(len(cells) for _, cells in sheet.top()) - len(headings)
    header = number, [*headings, *[""] * spare]
    raw = layout.table_below(file, sheet, header, f"the sheet {quoted(sheet.name)} of a workbook")
    return replace(raw, date_system=sheets[0].date_system)


@dataclass(frozen=True)
class Worksheet:
    """One of openpyxl's sheets, as a grid of text."""

    path: Path
    sheet: Any
    is_as_shown: bool = False

    @property
    def name(self) -> str:
        return str(self.sheet.title)

    @property
    def date_system(self) -> int:
        return 1904 if self.sheet.parent.epoch.year == 1904 else 1900

    def line(self, cells: Sequence[str]) -> str:
        return " ".join(cells)

    def top(self) -> Iterator[Row]:
        return self._rows(1, limits.TOP_ROWS, limits.MOST_COLUMNS + 1)

    def below(self, header: Row) -> Iterator[Row]:
        return self._rows(header[0] + 1, limits.MOST_LINES, len(header[1]))

    def _rows(self, first: int, last: int, width: int) -> Iterator[Row]:
        with _reporting_damage(self.path):
            self.sheet.reset_dimensions()  # Some programs state them wrongly.
            rows = self.sheet.iter_rows(first, last, 1, width, values_only=not self.is_as_shown)
            for number, row in enumerate(rows, first):
                cells = list(map(as_shown, row) if self.is_as_shown else row)
                while cells and cells[-1] is None:
                    cells.pop()
                yield number, list(map(_text, cells))


def worksheets(path: Path, content: bytes, wanted: str | None) -> list[Worksheet]:
    """Return the sheet with that name or number, or else all that are not hidden."""
    from openpyxl import load_workbook

    with _reporting_damage(path):
        _check_size(path, zipfile.ZipFile(io.BytesIO(content)))
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    sheets = [Worksheet(path, sheet) for sheet in book.worksheets]
    if wanted is None:
        return [each for each in sheets if each.sheet.sheet_state == "visible"]
    choices = {str(number): each for number, each in enumerate(sheets, 1)}
    choices |= {each.name.strip().casefold(): each for each in sheets}
    if wanted.strip().casefold() not in choices:
        raise AlmanacError(f"{path}: {unknown('sheet', wanted, (each.name for each in sheets))}")
    return [choices[wanted.strip().casefold()]]


def _check_size(path: Path, archive: zipfile.ZipFile) -> None:
    """Refuse a workbook over the limits. Counting rows in its XML is far quicker than parsing."""
    if sum(member.file_size for member in archive.infolist()) > limits.MOST_UNPACKED_BYTES:
        raise limits.exceeded(path, f"{limits.MOST_UNPACKED_BYTES // 10**6} MB when unpacked")
    for member in archive.infolist():
        with archive.open(member) as xml:
            blocks = iter(partial(xml.read, 2**20), b"")
            filled = sum(len(_FILLED_ROW.findall(block)) for block in blocks)
        if filled > limits.MOST_ROWS + limits.TOP_ROWS:
            raise limits.too_many_rows(path)


def _refuse_hidden_cells(file: UserFile) -> None:
    """Refuse to print a workbook that hides cells, which openpyxl's quick reader does not mark."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        if any(_HIDDEN.search(archive.read(name)) for name in archive.namelist()):
            raise AlmanacError(
                f"{file.path} has hidden rows or columns, which may not be meant for print. "
                "Show them all, or copy what is to be printed to a file of its own."
            )


@contextmanager
def _reporting_damage(path: Path) -> Iterator[None]:
    """Turn whatever openpyxl raises into a message that the file is damaged."""
    warnings.filterwarnings("ignore", module="openpyxl")  # Of styles and extensions that it skips.
    try:
        yield
    except AlmanacError:
        raise
    except Exception:  # A damaged workbook can raise almost anything in openpyxl.
        raise AlmanacError(
            f"{path} is damaged, or is no xlsx workbook. Save it again as xlsx or CSV."
        ) from None


def _text(value: object) -> str:
    """Return a cell's value as it would be typed."""
    match value:
        case None:
            return ""
        case float():
            return Stored(f"{value:.15g}")
        case datetime() | date() | time():
            return value.isoformat().removesuffix("T00:00:00")
        case timedelta():
            minutes, seconds = divmod(abs(value).total_seconds(), 60)
            clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
            sign = "-" if value.days < 0 else ""
            return sign + clock.rstrip("0").removesuffix(".")
        case _:
            return str(value)
