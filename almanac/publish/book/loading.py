"""Loads WeasyPrint, and says what to install if it cannot be loaded."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from functools import cache

from almanac.errors import AlmanacError

REMEDIES = {
    "darwin": "brew install pango, then export DYLD_FALLBACK_LIBRARY_PATH=$(brew --prefix)/lib",
    "win32": "pacman -S mingw-w64-ucrt-x86_64-pango, in MSYS2",
}
LINUX_REMEDY = "apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"


@cache
def pdf_error() -> AlmanacError | None:
    """Return why no PDF can be made on this machine, if none can."""
    try:
        # WeasyPrint prints its own advice before it fails.
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        return AlmanacError(
            "The PDF was not made, because WeasyPrint cannot load the Pango library; all else "
            f"was written. Install Pango ({REMEDIES.get(sys.platform, LINUX_REMEDY)}), "
            "then run the command again."
        )
    return None
