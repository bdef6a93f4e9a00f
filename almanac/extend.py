"""All that a plug-in needs. The manual's page "Add a chapter" has a whole example.

A plug-in is a module that sets `CHAPTER` to a `ChapterDefinition`. `columns` has the columns that
our tables share, and `formats` has the ways to print a value.
"""

from almanac.chapters.common import columns
from almanac.chapters.definition import ChapterDefinition, Derived, FigureEntry, TableEntry
from almanac.edition import format as formats
from almanac.edition.model import Column, Table, View, fill
from almanac.i18n import N_
from almanac.settings import Settings
from almanac.sky.year import Sky

__all__ = [
    "N_",
    "ChapterDefinition",
    "Column",
    "Derived",
    "FigureEntry",
    "Settings",
    "Sky",
    "Table",
    "TableEntry",
    "View",
    "columns",
    "fill",
    "formats",
]
