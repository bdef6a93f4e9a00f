"""Time and memory of the reader and the audit at two sizes, and how soon a long file is refused.

python benchmarks/reader.py
"""

import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
from measure import ALMANAC, run
from openpyxl import Workbook

from almanac.errors import AlmanacError
from almanac.reading.limits import MOST_ROWS
from almanac.reading.table import read_table

FEWER = MOST_ROWS // 10
WANTED = {"date": (), "dec": (), "distance": ()}


def rows(count: int) -> Iterator[list[str]]:
    """The Sun every two minutes, roughly."""
    yield list(WANTED)
    for index, moment in enumerate(np.datetime64("2027-01-01T00:00") + 2 * np.arange(count)):
        turn = 2 * np.pi * index / 720 / 365.25
        minutes = 23.4 * 60 * np.cos(turn + 0.17)
        dec = (
            f"{abs(minutes) // 60:.0f}° {abs(minutes) % 60 // 0.01 / 100:.2f}′"
            f" {'NS'[int(minutes > 0)]}"
        )
        yield [str(moment), dec, f"{1 - 0.0167 * np.cos(turn):.7f}"]


def write(folder: Path, count: int, kind: str) -> Path:
    path = folder / f"{count}.{kind}"
    if kind == "csv":
        path.write_text("\n".join(map(",".join, rows(count))), "utf-8")
    else:
        book = Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows(count):
            sheet.append(row)
        book.save(path)
    return path


def read_seconds(path: Path) -> float:
    start = time.process_time()
    with suppress(AlmanacError):
        table = read_table(path, WANTED)
        table.dates("date"), table.angles("dec"), table.numbers("distance")
    return time.process_time() - start


def read_mb(path: Path) -> float:
    tracemalloc.start()
    read_seconds(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def show(what: str, unit: str, few: float, many: float) -> None:
    print(f"{what:22}{few:8.2f}{many:9.2f} {unit:3}{many / few:7.1f}")


def main() -> None:
    print(f"{'rows':22}{FEWER:8,}{MOST_ROWS:9,}      ratio")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind in "xlsx", "csv":
            paths = [write(folder, count, kind) for count in (FEWER, MOST_ROWS)]
            show(f"reading {kind}, CPU", "s", *map(read_seconds, paths))
            too_long = write(folder, MOST_ROWS * 11 // 10, kind)
            print(f"{'refusing a tenth more':30}{read_seconds(too_long):9.2f} s")
        show("reading csv", "MB", *map(read_mb, paths))
        audits = [
            run(*ALMANAC, "audit", path, "--table=sun", "-o", folder / "out") for path in paths
        ]
        show("whole audit", "s", *(each.seconds for each in audits))
        show("whole audit", "MB", *(each.largest_process_mb for each in audits))


if __name__ == "__main__":
    main()
