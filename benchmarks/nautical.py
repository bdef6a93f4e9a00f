"""A year's nautical PDF, against SkyAlmanac's in the same run.

apt install texlive-latex-extra texlive-pictures texlive-fonts-recommended
python benchmarks/nautical.py

SkyAlmanac is installed into a temporary environment, and only run: none of it is used here.
"""

import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from shutil import which

from measure import ALMANAC, best, page_count, run

YEAR, REPEATS = 2027, 3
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


def main() -> None:
    if not which("pdflatex"):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        python = install_skyalmanac(folder / "environment")
        options = ("--chapters", "nautical", "--format", "pdf", "--output", folder)
        ours = best(REPEATS, *ALMANAC, "build", YEAR, *options)
        theirs = run(python, "-m", "skyalmanac", cwd=folder, typed=ANSWERS)
        for title, result, pages in (
            ("almanac", ours, page_count(folder / str(YEAR))),
            ("SkyAlmanac", theirs, page_count(folder)),
        ):
            print(
                f"{title:12}{result.seconds:7.1f} s{pages:5}"
                f" pages{result.largest_process_mb:6.0f} MB"
            )
    print(f"ratio       {theirs.seconds / ours.seconds:7.1f}")


if __name__ == "__main__":
    main()
