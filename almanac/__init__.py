"""Turns a year into an astronomical almanac. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.version import __version__

if TYPE_CHECKING:
    from almanac.edition.model import Edition, Table
    from almanac.excerpts.figures import figure
    from almanac.excerpts.printer import load
    from almanac.excerpts.tables import table
    from almanac.pipeline import build

__all__ = [
    "AlmanacError",
    "AlmanacWarning",
    "Edition",
    "Table",
    "__version__",
    "build",
    "figure",
    "load",
    "table",
]

# Imported on first use, so that `almanac --help` need not wait for NumPy.
_HOMES = {
    "Edition": "edition.model",
    "Table": "edition.model",
    "load": "excerpts.printer",
    "build": "pipeline",
    "figure": "excerpts.figures",
    "table": "excerpts.tables",
}

# Hidden from type checkers, which would otherwise accept any name, however misspelt.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'almanac' has no attribute {name!r}")
        return getattr(import_module(f"almanac.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    """Return the module's names, with those not yet imported, for a shell to complete."""
    return sorted({*globals(), *__all__})
