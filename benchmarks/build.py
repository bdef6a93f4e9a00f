"""Times each book against the same book of the last release, in one run on two cores.

python benchmarks/build.py [NAME ...]     names: reference, observer, essentials, table

Exits with 1 if a book is over its limit of time, or if any process is over the limit of memory.
"""

import math
import os
import sys
import tempfile
from typing import NamedTuple

from released import COMMIT, ROOT, in_turns, released

REPEATS, CORES = 3, 2
MAX_PROCESS_MB = 500


class Case(NamedTuple):
    """A command that both programs take, and the largest allowed ratio of our time to theirs."""

    command: str
    max_ratio: float = math.inf


CASES = {
    "reference": Case("build 2027", 1.4),
    "observer": Case("build 2027 --preset observer --place Coimbra --paper a5", 1.7),
    "essentials": Case("build 2027 --preset essentials"),
    "table": Case("table sun 2027"),
}


def main() -> None:
    names = sys.argv[1:] or list(CASES)
    if not CASES.keys() >= set(names):
        sys.exit(__doc__)
    # The commands inherit this, and start one worker for each core.
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    over_limit = []
    print(f"{'':12}{COMMIT:>17}{'now':>17}   ratio")
    with released() as release, tempfile.TemporaryDirectory() as output:
        for name in names:
            commands = {
                title: (tree, [*CASES[name].command.split(), "-o", f"{output}/{name}-{title}"])
                for title, tree in {COMMIT: release, "now": ROOT}.items()
            }
            before, now = in_turns(REPEATS, commands).values()
            ratio = now.seconds / before.seconds
            cells = (f"{r.seconds:8.1f} s{r.largest_process_mb:4.0f} MB" for r in (before, now))
            print(f"{name:12}{''.join(cells)}{ratio:8.2f}", flush=True)
            if ratio > CASES[name].max_ratio or now.largest_process_mb > MAX_PROCESS_MB:
                over_limit.append(name)
    if over_limit:
        sys.exit(f"Over the limit of time or of memory: {', '.join(over_limit)}")


if __name__ == "__main__":
    main()
