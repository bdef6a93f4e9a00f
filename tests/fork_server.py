"""What the server of `forking.py` loads once, so that each of its forks finds it ready."""

import gc
import os
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path

from remembering import remember_nutation

from almanac.chapters import NAMES
from almanac.chapters.common.setup import open_sky
from almanac.cli.commands import app
from almanac.publish import metrics
from almanac.publish.template_files import FONTS
from almanac.settings import read_settings

MODULES = [
    "almanac.analysis.audit.events.report",
    "almanac.analysis.audit.events.run",
    "almanac.analysis.audit.report",
    "almanac.analysis.audit.run",
    "almanac.analysis.compare.report",
    "almanac.analysis.reduce.orbit.result",
    "almanac.analysis.reduce.sun",
    "almanac.analysis.reduce.transit.result",
    "almanac.contents.arranging",
    "almanac.contents.computing",
    "almanac.pipeline",
    "almanac.reading.configfile",
    *(f"almanac.chapters.{name.replace('-', '_')}" for name in NAMES),
    "pikepdf",
    "weasyprint",
]

for name in MODULES:
    import_module(name)
for style in FONTS:
    metrics.glyphs(style)
remember_nutation()
# The year of most tests.
open_sky(read_settings({"year": 2027})).track("sun")
# Typer loads half of itself when it first reads an option.
with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere):
    app(["list"], standalone_mode=False)
# A fork that searched all this for garbage would have to copy it.
gc.collect()
gc.freeze()
