"""Loads WeasyPrint, and says what to install if it cannot be loaded."""

import ctypes.util
import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache

from almanac.errors import AlmanacError

REMEDIES = {
    "darwin": "brew install pango, then export DYLD_FALLBACK_LIBRARY_PATH=$(brew --prefix)/lib",
    "win32": "pacman -S mingw-w64-ucrt-x86_64-pango, in MSYS2",
}
LINUX_REMEDY = "apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
# On Linux a library is sought by its bare name, as "pango-1.0": never "libpango…" or "pango-1.0-0".
NOT_A_LINUX_NAME = re.compile(r"^lib|-\d$")


@cache
def pdf_error() -> AlmanacError | None:
    """Return why no PDF can be made on this machine, if none can."""
    try:
        # WeasyPrint prints its own advice before it fails.
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()), _no_vain_searches():
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        return AlmanacError(
            "The PDF was not made, because WeasyPrint cannot load the Pango library; all else "
            f"was written. Install Pango ({REMEDIES.get(sys.platform, LINUX_REMEDY)}), "
            "then run the command again."
        )
    return None


@contextmanager
def _no_vain_searches() -> Iterator[None]:
    """On Linux, answer at once that no library has the name that it has on another system.

    WeasyPrint tries every system's name for each library. Python runs the compiler and the linker
    to look for each one, which nearly doubles the time that WeasyPrint takes to load.
    """
    search = ctypes.util.find_library

    def find_library(name: str) -> str | None:
        if sys.platform == "linux" and NOT_A_LINUX_NAME.search(name):
            return None
        return search(name)

    ctypes.util.find_library = find_library
    try:
        yield
    finally:
        ctypes.util.find_library = search
