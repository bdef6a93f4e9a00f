"""A year's nautical PDF, against the released program's and SkyAlmanac's in the same run.

python benchmarks/nautical.py

SkyAlmanac takes six minutes or more, so it runs only on request. It is installed into a temporary
environment, and only run: none of it is used here.

apt install texlive-latex-extra texlive-pictures texlive-fonts-recommended
python benchmarks/nautical.py --skyalmanac
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from shutil import which

from measure import Run, page_count, run
from released import COMMIT, ROOT, in_turns, released

YEAR, REPEATS = 2027, 5
# Its menus: the nautical almanac, the year, the traditional style.
ANSWERS = f"1\n{YEAR}\nt\n"


def install_skyalmanac(folder: Path) -> Path:
    venv.create(folder, with_pip=True)
    python = folder / "bin/python"
    subprocess.run(
        [python, "-m", "pip", "install", "-q", "skyalmanac==1.13.1", "pandas"], check=True
    )
    (config,) = folder.glob("lib/*/site-packages/skyalmanac/lib/config.py")
    offline, count = re.subn(rb"(?m)^useIERS *= *True", b"useIERS = False", config.read_bytes())
    assert count == 1
    config.write_bytes(offline)
    return python


def report(title: str, result: Run, folder: Path) -> None:
    pages = page_count(folder)
    print(f"{title:12}{result.seconds:7.1f} s{pages:5} pages{result.largest_process_mb:6.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--skyalmanac", action="store_true", help="time SkyAlmanac too")
    with_peer = parser.parse_args().skyalmanac
    if with_peer and not which("pdflatex"):
        sys.exit(__doc__)
    with released() as old, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        build = ["build", YEAR, "--chapters", "nautical", "--format", "pdf", "-o", folder]
        trees = {COMMIT: old, "almanac": ROOT}
        commands = {title: (tree, [*build, "--name", title]) for title, tree in trees.items()}
        runs = in_turns(REPEATS, commands)
        for title, result in runs.items():
            report(title, result, folder / title)
        seconds = runs["almanac"].seconds
        print(f"almanac takes {seconds / runs[COMMIT].seconds:.2f} of the time of {COMMIT}")
        if with_peer:
            python = install_skyalmanac(folder / "environment")
            # Our command sets this too, so neither side spends time on idle threads of NumPy.
            os.environ["OPENBLAS_NUM_THREADS"] = "1"
            theirs = run(python, "-m", "skyalmanac", cwd=folder, typed=ANSWERS)
            report("SkyAlmanac", theirs, folder)
            print(f"almanac is {theirs.seconds / seconds:.0f} times as fast as SkyAlmanac")


if __name__ == "__main__":
    main()
