"""How soon `almanac serve` shows an edited article, against a whole build of the same edition."""

import re
import subprocess
import tempfile
import time
from contextlib import chdir
from pathlib import Path
from statistics import median
from urllib.request import ProxyHandler, build_opener

from measure import ALMANAC, run

MOST_SHARE_OF_A_BUILD = 0.25
EDITS = 5
THICK_BOOK = ("months", "phenomena", "sun", "moon", "planets", "eclipses", "stars", "nautical")
EDITIONS = {
    "booklet": ["seasons", "analemma", "moon-phases", "moon-calendar"],
    "thick": [f"chapter:{name}" for name in THICK_BOOK],
}


def edit_times_s(article: Path) -> list[float]:
    """Return the time from each saving of the article until the server gives its new words."""
    times_s, opener = [], build_opener(ProxyHandler({}))
    words = [*ALMANAC, "serve", "--port", "0"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http\S+", server.stdout.readline())[0]
            server.stdout.readline()
            for number in range(EDITS):
                time.sleep(0.5)
                started = time.perf_counter()
                article.write_text(f"Edit {number}.\n\n" + "A paragraph of the news.\n\n" * 100)
                while f"Edit {number}.".encode() not in opener.open(f"{address}club.html").read():
                    time.sleep(0.02)
                times_s.append(time.perf_counter() - started)
        finally:
            server.terminate()
    return times_s


def main() -> None:
    shares = []
    for name, contents in EDITIONS.items():
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            entries = f'{{ chapter = "Club" }}, "news.md", {", ".join(map(repr, contents))}'
            Path("almanac.toml").write_text(
                f"year = 2027\nplace = 'Lisbon'\ncontents = [{entries}]"
            )
            Path("news.md").write_text("News.")
            build_s = run(*ALMANAC, "build").seconds
            edit_s = median(edit_times_s(Path("news.md")))
        shares.append(edit_s / build_s)
        print(f"{name:10} build {build_s:5.1f} s   edit {edit_s:5.2f} s   {shares[-1]:.0%}")
    raise SystemExit(max(shares) > MOST_SHARE_OF_A_BUILD)


if __name__ == "__main__":
    main()
