"""The last release, unpacked from git, as the baseline for a benchmark in the same run."""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import ALMANAC, Run, run

COMMIT = "3e4b945"
ROOT = Path(__file__).parent.parent


@contextmanager
def released() -> Iterator[Path]:
    """Yield a folder in which `python -m almanac` runs the released program."""
    archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        # Both are compiled beforehand, as an installed program is.
        for each in (folder, ROOT):
            subprocess.check_call([sys.executable, "-m", "compileall", "-q", "almanac"], cwd=each)
        yield Path(folder)


def in_turns(repeats: int, commands: dict[str, tuple[Path, list[object]]]) -> dict[str, Run]:
    """Return each command's shortest time and most memory. Each has a folder and arguments.

    They take turns, so that a slow spell of the machine falls on all of them.
    """
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(repeats):
        for name, (folder, arguments) in commands.items():
            runs[name].append(run(*ALMANAC, *arguments, cwd=folder))
    return {name: Run.best_of(each) for name, each in runs.items()}
