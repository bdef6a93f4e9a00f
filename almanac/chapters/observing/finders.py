"""Finder charts for Uranus and Neptune."""

from almanac.chapters.common.finder import tables as finder_tables

ENTRIES = finder_tables.entries(
    "planet", ("uranus", "neptune"), "Finder charts for Uranus and Neptune"
)
