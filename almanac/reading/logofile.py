"""Reads a publisher's logo."""

from pathlib import Path

from almanac.reading.pictures import read_clean_picture

MOST_BYTES = 5_000_000


def read_logo(path: Path) -> tuple[str, bytes]:
    """Return the logo's name in the edition, which tells its format, and its content."""
    suffix, content = read_clean_picture(path, "logo", MOST_BYTES)
    return f"logo.{suffix}", content
