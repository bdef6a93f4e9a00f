"""The options of a run, which shape no edition: what to make, where, and how."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from almanac.settings import values
from almanac.settings.option import Option, options_of, read_values

FORMATS = ("data", "html", "pdf")
read_formats = partial(values.read_list, "format", FORMATS)


@dataclass(frozen=True)
class RunOptions:
    """Make one with `split_run_options`."""

    year: range | None = Option(
        values.read_years,
        f"{values.FIRST_YEAR} to {values.LAST_YEAR}, or FIRST-LAST. Default: this year.",
    ).field(None)
    output: Path = Option(
        values.read_path, "Where editions go. Default: output.", "DIR", "-o", is_path=True
    ).field(Path("output"))
    name: str | None = Option(
        values.read_text, "The edition’s folder. Default: YEAR or YEAR-THEORY.", "TEXT"
    ).field(None)
    format: tuple[str, ...] = Option(
        read_formats, f"Any of {', '.join(FORMATS)}. Default: all.", "LIST", is_list=True
    ).field(FORMATS)
    jobs: int | None = Option(
        values.read_jobs, "Processes that lay out pages. Default: one a core.", "N"
    ).field(None)
    force: bool = Option(
        values.read_switch, "Replace files that you wrote or edited there.", is_switch=True
    ).field(False)
    quiet: bool = Option(
        values.read_switch, "Print nothing but errors.", short_flag="-q", is_switch=True
    ).field(False)


RUN_OPTIONS = options_of(RunOptions)


def split_run_options(given: Mapping[str, object]) -> tuple[RunOptions, dict[str, object]]:
    """Return the options of the run, read, and the other options, as they were given."""
    of_run = {name: value for name, value in given.items() if name in RUN_OPTIONS}
    others = {name: value for name, value in given.items() if name not in RUN_OPTIONS}
    return RunOptions(**read_values(RUN_OPTIONS, of_run)), others
