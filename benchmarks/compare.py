"""Comparing two whole editions, against building one. The ratio must not exceed 1.

python benchmarks/compare.py [more options for almanac build]
"""

import sys
import tempfile
from pathlib import Path

from measure import ALMANAC, best, page_count, run

YEAR, REPEATS = 2027, 3
OTHERS = {
    "two builds": (YEAR, "--delta-t", 75),
    "two years": (YEAR + 1,),
    "two theories": (YEAR, "--theory", "bessel"),
}


def main() -> None:
    with tempfile.TemporaryDirectory() as output:
        a, b, report = (Path(output, name) for name in ("a", "b", "report"))
        building = [*ALMANAC, "build", "--output", output, *sys.argv[1:]]
        build = best(REPEATS, *building, YEAR, "--name", a.name)
        print(f"{'building one':14}{build.seconds:6.2f} s for {page_count(a)} pages")
        for title, options in OTHERS.items():
            run(*building, *options, "--name", b.name, "--format", "data")
            compare = best(REPEATS, *ALMANAC, "compare", a, b, "--output", report)
            print(
                f"{title:14}{compare.seconds:6.2f} s for {page_count(report)} pages; "
                f"ratio {compare.seconds / build.seconds:.2f}; "
                f"largest process {compare.largest_process_mb:.0f} MB"
            )


if __name__ == "__main__":
    main()
