"""What the user asked for: read once, validated once, then frozen.

Each option is declared once, in `edition` or in `run`. Nothing here loads NumPy, so the command
line can build its help from the declarations.
"""

from almanac.settings.edition import (
    OPTIONS,
    RENDER_OPTIONS,
    SHAPING_PAGES,
    Settings,
)
from almanac.settings.readers import LANGUAGES
from almanac.settings.rules import read_options, read_settings
from almanac.settings.run import FORMATS, RUN_OPTIONS, read_formats, split_run_options
from almanac.settings.values import FIRST_YEAR, LAST_YEAR

# The keys of almanac.toml. A run's `year`, which may be a range, stands for an edition's.
BUILD_OPTIONS = RUN_OPTIONS | {name: each for name, each in OPTIONS.items() if name != "year"}

__all__ = [
    "BUILD_OPTIONS",
    "FIRST_YEAR",
    "FORMATS",
    "LANGUAGES",
    "LAST_YEAR",
    "OPTIONS",
    "RENDER_OPTIONS",
    "RUN_OPTIONS",
    "SHAPING_PAGES",
    "Settings",
    "read_formats",
    "read_options",
    "read_settings",
    "split_run_options",
]
