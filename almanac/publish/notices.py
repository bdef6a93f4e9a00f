"""The notices that must travel with the data and the fonts of others."""

from pathlib import Path

from almanac.publish.template_files import BUILT_IN

# Its name in an edition's folder.
NOTICES_FILE = "sources-and-terms.txt"

_PACKAGE = Path(__file__).parent.parent


def data_notices() -> str:
    """Return the source and terms of all that ships, and the licence of the charts' data."""
    summary = (_PACKAGE / "NOTICE.txt").read_text("utf-8")
    return summary + _quoted(_PACKAGE / "sky/data/LICENSE_D3_CELESTIAL.txt")


def font_notices() -> str:
    """Return the fonts' licences, for a file that holds the fonts with nothing beside it."""
    return "".join(map(_quoted, sorted(BUILT_IN.glob("fonts/LICENSE*"))))


def _quoted(licence: Path) -> str:
    """Return a licence's text under the name of its file."""
    rule = "=" * len(licence.name)
    return f"\n\n{licence.name}\n{rule}\n\n{licence.read_text('utf-8').strip()}\n"
