"""Computes one table for many years, in other processes if that will be quicker."""

import gc
import math
from collections.abc import Generator, Mapping, Sequence
from dataclasses import replace
from time import process_time
from typing import Any

from numpy.typing import NDArray

from almanac.chapters.registry import with_plugins
from almanac.contents.computing import compute_table
from almanac.settings import Settings
from almanac.workers import workers

# A table's arrays, by the names of their columns.
Data = Mapping[str, NDArray[Any]]

# Tables differ a thousandfold in cost, so years are computed here for this long to learn it.
TRIAL_S = 0.1
# Less work than this is done before workers could start and catch up.
WORTH_WORKERS_S = 1.0
BATCH_S = 0.5


def compute_years(
    name: str, years: Sequence[int], settings: Settings, jobs: int
) -> Generator[dict[int, Data], None, None]:
    """Yield a table's data by year, a few years at a time. No value depends on `jobs`."""
    waiting, start_s = list(years), process_time()
    if waiting:
        # The last year goes first, so that one which cannot be computed is soon refused.
        yield _batch(name, [waiting.pop()], settings)
    while waiting and process_time() - start_s < TRIAL_S:
        yield _batch(name, [waiting.pop(0)], settings)
    if not waiting:
        return
    left_s = (process_time() - start_s) / (len(years) - len(waiting)) * len(waiting)
    jobs = min(jobs, len(waiting)) if left_s > WORTH_WORKERS_S else 1
    size = math.ceil(len(waiting) / (jobs * (1 + left_s // (BATCH_S * jobs))))
    batches = [waiting[start : start + size] for start in range(0, len(waiting), size)]
    with workers(jobs) as pool:
        for result in [pool.submit(_tidy_batch, name, batch, settings) for batch in batches]:
            yield result()


@with_plugins
def _batch(name: str, years: Sequence[int], settings: Settings) -> dict[int, Data]:
    computed = {}
    for year in years:
        computed[year] = compute_table(name, replace(settings, year=year)).data
        # A year's sky is held by cycles. To search only the young objects costs next to nothing.
        gc.collect(1)
    return computed


def _tidy_batch(name: str, years: Sequence[int], settings: Settings) -> dict[int, Data]:
    """Compute a batch after freeing any sky that has outlived the young objects."""
    gc.collect()
    return _batch(name, years, settings)
