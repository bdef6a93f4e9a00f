"""Reads a file by its headings alone, for tests of the formats."""

from almanac.reading.table import ColumnRequest, read

KINDS = {"date": "time", "time": "time", "ra": "angle", "dec": "latitude"}


def read_table(path, wanted, options=None, required=(), names=()):
    requests = {
        name: ColumnRequest(
            getattr(headings, "headings", headings),
            "name" if name in names else KINDS.get(name.removesuffix("_deg"), "text"),
            name in required,
        )
        for name, headings in wanted.items()
    }
    return read(path, requests, options)
