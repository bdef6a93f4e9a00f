"""Builds a range of years: one to a worker, and only those that have changed."""

import warnings
from collections import deque
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from almanac import pipeline
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.inputs import Inputs, read_inputs
from almanac.publish.press import Printed
from almanac.reading.starfile import read_stars
from almanac.settings import Settings
from almanac.workers import Workers


class Outcome(NamedTuple):
    folder: Path
    skipped: bool = False
    error: AlmanacError | None = None


def build_years(
    editions: Mapping[Path, Settings], formats: Collection[str], pool: Workers
) -> Iterator[Outcome]:
    """A year that fails does not stop the others."""
    under_way: deque[tuple[Path, Callable[[], Printed]]] = deque()
    folder, first = next(iter(editions.items()))
    # The years share their files, so a fault in one of those is found once, here.
    inputs = read_inputs(first)
    if first.stars:
        read_stars(first)
    for folder, settings in editions.items():
        try:
            if pipeline.is_current(folder, inputs.fingerprint(settings, formats)):
                yield Outcome(folder, skipped=True)
                continue
            pipeline.check_destination(folder)
        except AlmanacError as error:
            yield Outcome(folder, error=error)
            continue
        under_way.append((folder, pool.submit(_make, settings, inputs, formats)))
        # Only this process writes, so a killed worker harms nothing. It holds few years at once.
        if len(under_way) > pool.jobs:
            yield _store(*under_way.popleft(), first)
    while under_way:
        yield _store(*under_way.popleft(), first)
    pipeline.write_shelf(folder.parent, first)


def _make(settings: Settings, inputs: Inputs, formats: Collection[str]) -> Printed:
    with warnings.catch_warnings(action="ignore", category=AlmanacWarning):
        return pipeline.make_edition(settings, inputs, formats, Workers())[1]


def _store(folder: Path, made: Callable[[], Printed], settings: Settings) -> Outcome:
    try:
        pipeline.store_edition(folder, made(), settings)
    except AlmanacError as error:
        return Outcome(folder, error=error)
    return Outcome(folder)
