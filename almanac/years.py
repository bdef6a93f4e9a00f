"""Builds a range of years: one to a worker, and only those that have changed."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from almanac import pipeline
from almanac.contents.choosing import with_chapters
from almanac.contents.outline import outline
from almanac.edition.folder import Destination, check_destination
from almanac.errors import AlmanacError
from almanac.excerpts.articles import template_entries
from almanac.inputs import Inputs, read_inputs
from almanac.reading.starfile import read_stars
from almanac.settings import Settings
from almanac.workers import Workers, job_count, workers


class Outcome(NamedTuple):
    folder: Path
    skipped: bool = False
    error: AlmanacError | None = None


def build_years(
    editions: Mapping[Path, Settings], formats: Collection[str], jobs: int | None, force: bool
) -> Iterator[Outcome]:
    """A year that fails does not stop the others."""
    editions = {folder: with_chapters(settings) for folder, settings in editions.items()}
    (folder, first), *_ = editions.items()
    jobs, due = job_count(jobs), []
    # The years share their files, so a fault in one of those is found once, here.
    inputs = read_inputs(first)
    if first.stars:
        read_stars(first)
    if first.contents:
        outline(first, inputs.texts)

    def inputs_of(settings: Settings) -> Inputs:
        # An article that is a template says something else each year.
        return read_inputs(settings) if template_entries(settings) and settings != first else inputs

    for folder, settings in editions.items():
        target = Destination(folder, force)
        if pipeline.is_current(folder, inputs_of(settings).fingerprint(settings, formats)):
            yield Outcome(folder, skipped=True)
        elif error := _failure(partial(check_destination, target, {"data", *formats})):
            yield Outcome(folder, error=error)
        else:
            due.append((target, settings))
    # New workers for each batch, so that memory does not creep up from year to year.
    for start in range(0, len(due), jobs):
        yield from _build_batch(due[start : start + jobs], inputs_of, formats, jobs)
    if len(due) < len(editions) and folder.parent.is_dir():
        pipeline.write_shelf(folder.parent, first)


def _build_batch(
    batch: Sequence[tuple[Destination, Settings]],
    inputs_of: Callable[[Settings], Inputs],
    formats: Collection[str],
    jobs: int,
) -> Iterator[Outcome]:
    """Only this process writes, so a killed worker harms nothing."""

    def store(target: Destination, settings: Settings, made: Callable[[], pipeline.Made]) -> None:
        pipeline.store_edition(target, made(), settings)

    with workers(jobs) as pool:
        results = [
            (
                pool.submit(_make, settings, inputs_of(settings), target, formats)
                if len(batch) > 1
                else partial(_make, settings, inputs_of(settings), target, formats, pool)
            )
            for target, settings in batch
        ]
        for (target, settings), made in zip(batch, results, strict=True):
            yield Outcome(target.folder, error=_failure(partial(store, target, settings, made)))


def _make(
    settings: Settings,
    inputs: Inputs,
    target: Destination,
    formats: Collection[str],
    pool: Workers | None = None,
) -> pipeline.Made:
    return pipeline.make_edition(settings, inputs, target, formats, pool or Workers())[1]


def _failure(step: Callable[[], None]) -> AlmanacError | None:
    try:
        step()
    except AlmanacError as error:
        return error
    return None
