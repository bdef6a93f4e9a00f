"""Times a command, and watches the memory of every process that it starts."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
import pypdfium2

ALMANAC = [sys.executable, "-m", "almanac"]
# Searching for new processes takes time from the cores that are being measured.
SEARCH_INTERVAL_S = 0.5


class Run(NamedTuple):
    seconds: float
    largest_process_mb: float
    all_processes_mb: float

    @classmethod
    def best_of(cls, runs: list["Run"]) -> "Run":
        seconds, largest, total = zip(*runs, strict=True)
        return cls(min(seconds), max(largest), max(total))


def run(*command: object, cwd: Path | None = None, typed: str = "") -> Run:
    """`typed` is the command's standard input."""
    start, largest, total = time.perf_counter(), 0, 0
    process = psutil.Popen(
        list(map(str, command)), cwd=cwd, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
    )
    process.stdin.write(typed.encode())
    process.stdin.close()
    family, searched = [process], start
    while process.poll() is None:
        with suppress(psutil.Error):
            if time.perf_counter() - searched > SEARCH_INTERVAL_S:
                family, searched = [process, *process.children(recursive=True)], time.perf_counter()
            family = [member for member in family if member.is_running()]
            sizes = [member.memory_info().rss for member in family]
            largest, total = max(largest, *sizes), max(total, sum(sizes))
        time.sleep(0.05)
    if process.returncode:
        sys.exit(f"{command} failed")
    return Run(time.perf_counter() - start, largest / 1e6, total / 1e6)


def best(repeats: int, *command: object) -> Run:
    """The shortest time of several runs, and the most memory."""
    return Run.best_of([run(*command) for _ in range(repeats)])


def page_count(folder: Path) -> int:
    return len(pypdfium2.PdfDocument(next(folder.glob("*.pdf"))))
