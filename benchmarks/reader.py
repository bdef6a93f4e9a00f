"""The reader against the released one, or how its time and memory grow with the rows.

python benchmarks/reader.py [--growth] [FORMAT ...]     csv, xlsx and the others of WRITERS
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from pathlib import Path

import numpy as np
from astropy.table import Table
from openpyxl import Workbook
from released import COMMIT, ROOT, released

from almanac.reading.limits import MOST_ROWS

FEWER = MOST_ROWS // 10
OF_ASTROPY = ("ecsv", "votable", "fits")
HEADINGS = ["date", "dec", "distance"]
# Run in the folder of either program. It prints CPU seconds, and the megabytes that reading added.
READ = """
import sys, time
from pathlib import Path
from almanac.errors import AlmanacError
from almanac.reading import table as reader

def read(path):
    if not hasattr(reader, "ColumnRequest"):  # The released program has no requests.
        return reader.read_table(path, {"date": ["obsTime"], "dec": (), "distance": ["delta"]})
    requests = {
        "date": reader.ColumnRequest(("obsTime",), kind="time"),
        "dec": reader.ColumnRequest(kind="latitude"),
        "distance": reader.ColumnRequest(("delta",), kind="number"),
    }
    return reader.read(path, requests)

def peak_mb():
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1000

path, rows = Path(sys.argv[1]), int(sys.argv[2])
start_s, start_mb = time.process_time(), peak_mb()
try:
    table = read(path)
    table.dates("date"), table.angles("dec")
    if "distance" in table:
        table.numbers("distance")
    assert len(table) == rows
except AlmanacError as error:
    assert not rows and "over the limit" in str(error), error
print(time.process_time() - start_s, peak_mb() - start_mb)
"""


def rows(count: int) -> Iterator[list[str]]:
    """Yield the Sun's date, declination and distance every two minutes, roughly."""
    for index, moment in enumerate(np.datetime64("2027-01-01T00:00") + 2 * np.arange(count)):
        turn = 2 * np.pi * index / 720 / 365.25
        minutes = 23.4 * 60 * np.cos(turn + 0.17)
        dec = (
            f"{abs(minutes) // 60:.0f}° {abs(minutes) % 60 // 0.01 / 100:.2f}′"
            f" {'NS'[int(minutes > 0)]}"
        )
        yield [str(moment), dec, f"{1 - 0.0167 * np.cos(turn):.7f}"]


def write_csv(path: Path, count: int) -> None:
    path.write_text("\n".join(map(",".join, [HEADINGS, *rows(count)])), "utf-8")


def write_semicolons(path: Path, count: int) -> None:
    """Write CSV as a spreadsheet in Portugal saves it: 31/01/2027 18:30, and decimal commas."""
    lines = [";".join(HEADINGS)]
    for date, *values in rows(count):
        day_first = f"{date[8:10]}/{date[5:7]}/{date[:4]} {date[11:]}"
        lines.append(";".join([day_first, *values]).replace(".", ","))
    path.write_text("\n".join(lines), "utf-8")


def write_aligned(path: Path, count: int) -> None:
    lines = ("{:<18}{:>14}{:>12}".format(*row) for row in [HEADINGS, *rows(count)])
    path.write_text("\n".join(lines), "utf-8")


def write_horizons(path: Path, count: int) -> None:
    lines = ["Target body name: Sun (10)", " Date__(UT)__HR:MN, , , DEC_(ICRF), delta,", "$$SOE"]
    for date, _, distance in rows(count):
        lines.append(
            f" {datetime.fromisoformat(date):%Y-%b-%d %H:%M}, , , -11 20 02.2, {distance},"
        )
    path.write_text("\n".join([*lines, "$$EOE"]), "utf-8")


def write_mpc(path: Path, count: int) -> None:
    lines = []
    for index, (date, _, _) in enumerate(rows(count)):
        day = f"{date[:10].replace('-', ' ')}.{index % 720 * 138:05}"
        lines.append(f"{'00433':14}C{day} 08 00 29.63 -00 07 24.4{'J95':>25}")
    path.write_text("\n".join(lines), "utf-8")


def write_xlsx(path: Path, count: int) -> None:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [HEADINGS, *rows(count)]:
        sheet.append(row)
    book.save(path)


def write_with_astropy(path: Path, count: int, kind: str) -> None:
    dates, _, distances = zip(*rows(count), strict=True)
    columns = [np.array(dates, "S"), np.linspace(-23, 23, count), np.array(distances, float)]
    Table(columns, names=HEADINGS).write(path, format=kind, overwrite=True)


WRITERS: dict[str, Callable[[Path, int], None]] = {
    "csv": write_csv,
    "semicolons": write_semicolons,
    "aligned": write_aligned,
    "horizons": write_horizons,
    "mpc": write_mpc,
    "xlsx": write_xlsx,
    "ecsv": partial(write_with_astropy, kind="ascii.ecsv"),
    "votable": partial(write_with_astropy, kind="votable"),
    "fits": partial(write_with_astropy, kind="fits"),
}


def measure(path: Path, count: int, program: Path = ROOT) -> tuple[float, float]:
    """Return the CPU seconds and megabytes to read so many rows, or to refuse too many."""
    expected = count if count <= MOST_ROWS else 0
    command = [sys.executable, "-c", READ, str(path), str(expected)]
    seconds, megabytes = map(float, subprocess.check_output(command, cwd=program).split())
    return seconds, megabytes


def show_growth(name: str, path: Path) -> None:
    results = []
    for count in FEWER, MOST_ROWS, MOST_ROWS * 11 // 10:
        WRITERS[name](path, count)
        results.append(measure(path, count))
    (few_s, few_mb), (many_s, many_mb), (refusal_s, _) = results
    print(
        f"{name:12}{few_s:6.2f} s{few_mb:5.0f} MB{many_s:8.2f} s{many_mb:5.0f} MB"
        f"{many_s / few_s:8.1f}{refusal_s:9.2f} s"
    )


def show_against_released(name: str, path: Path, program: Path) -> None:
    WRITERS[name](path, MOST_ROWS)
    # They take turns, so that a slow spell of the machine falls on both.
    turns = [[measure(path, MOST_ROWS, each) for each in (program, ROOT)] for _ in range(2)]
    (before_s, before_mb), (now_s, now_mb) = np.min(turns, axis=0)
    print(
        f"{name:12}{now_s:6.2f} s{now_mb:5.0f} MB{before_s:8.2f} s{before_mb:5.0f} MB"
        f"{now_s / before_s:8.2f}{now_mb / before_mb:8.2f}{2 if name in OF_ASTROPY else 1:8}",
        flush=True,
    )


def main() -> None:
    names = [name for name in sys.argv[1:] if name != "--growth"] or list(WRITERS)
    with tempfile.TemporaryDirectory() as folder, released() as program:
        path = Path(folder) / "table"
        if "--growth" in sys.argv:
            print(f"{'rows':12}{FEWER:16,}{MOST_ROWS:18,}   ratio   refusing a tenth more")
            for name in names:
                show_growth(name, path)
        else:
            print(f"{MOST_ROWS:,} rows{'now':>16}{COMMIT:>18}    time  memory allowed")
            for name in names:
                show_against_released(name, path, program)


if __name__ == "__main__":
    main()
