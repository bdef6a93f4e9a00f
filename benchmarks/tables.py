"""Every table for one year and for twenty, through the command and through Python.

python benchmarks/tables.py
python benchmarks/tables.py --tables sun stations --through python --place Hobart --year 1987

Python's times are of a process that has already computed the table for another year. A table
with too many rows for twenty years is timed for as many as it may span.
"""

import argparse
import time
from functools import partial

from measure import ALMANAC, run

import almanac
from almanac.contents.catalogue import table_entries
from almanac.excerpts.tables import MOST_ROWS


def through_command(name: str, years: str, place: str) -> float:
    return run(*ALMANAC, "table", name, years, "--place", place, "--format", "csv", "-q").seconds


def through_python(name: str, years: str, place: str) -> float:
    start = time.perf_counter()
    almanac.table(name, years, place=place)
    return time.perf_counter() - start


WAYS = {"command": through_command, "python": through_python}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--tables", nargs="+", default=list(table_entries()), metavar="NAME")
    parser.add_argument("--through", nargs="+", choices=WAYS, default=list(WAYS))
    parser.add_argument("--place", default="Dunedin, NZ")
    parser.add_argument("--year", type=int, default=2041, help="the first")
    parser.add_argument("--span", type=int, default=20, help="in years; 1 times one year alone")
    asked = parser.parse_args()
    spans = ("one", "span")[: 1 + (asked.span > 1)]
    headings = "".join(f"{f'{way}, {span}':>15}" for way in asked.through for span in spans)
    print(f"{'seconds':28}{'rows a year':>12}{'span':>5}{headings}")
    slowest = {}
    for name in asked.tables:
        try:
            rows = len(almanac.table(name, asked.year - 1, place=asked.place))
        except almanac.AlmanacError as error:
            print(f"{name:28}{error}")
            continue
        # The first year may have a few more rows than this one.
        count = min(asked.span, int(0.95 * MOST_ROWS / max(rows, 1)))
        years = [f"{asked.year}-{asked.year + each - 1}" for each in (1, count)[: len(spans)]]
        timers = [partial(WAYS[way], name, place=asked.place) for way in asked.through]
        seconds = [timer(each) for timer in timers for each in years]
        slowest[name] = max(seconds)
        print(f"{name:28}{rows:12,}{count:5}", *(f"{s:14.2f}" for s in seconds), flush=True)
    print("Slowest:", ", ".join(sorted(slowest, key=slowest.__getitem__, reverse=True)[:10]))


if __name__ == "__main__":
    main()
