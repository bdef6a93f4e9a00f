"""A plug-in that adds a chapter: the hours of darkness in each month."""

import numpy as np

from almanac.extend import (
    ChapterDefinition,
    Column,
    Derived,
    FigureEntry,
    Table,
    TableEntry,
    View,
    columns,
    fill,
    formats,
)

HOURS = formats.decimal(0, "h")
DARK_HOURS = Table(
    name="dark-hours",
    title="Hours of darkness",
    key=("month",),
    columns=(
        columns.MONTH,
        Column("darkness_h", "Dark", "h", HOURS, "The month’s hours of full darkness."),
        Column("moonless_h", "Moonless", "h", HOURS, "Those of them with the Moon down."),
    ),
    views=(View("Hours of darkness", "{site}", "month darkness_h moonless_h"),),
)


def dark_hours(sky, settings, tables):
    """Yield the sums of each month's nights."""
    days = tables["month-days"].where(line=1)
    months = days["date"].astype("datetime64[M]").astype(int) % 12
    sums = {name: np.bincount(months, days[name]) for name in ("darkness_h", "moonless_h")}
    yield fill(DARK_HOURS, {"month": np.arange(1, 13), **sums})


def draw(figure, hours):
    """Draw a bar for each month, with its moonless part in front."""
    ax = figure.add_subplot(ylabel="Hours")
    ax.bar(hours["month"], hours["darkness_h"], color="silver", label="Dark")
    ax.bar(hours["month"], hours["moonless_h"], color="C0", label="Dark and moonless")
    ax.set_xticks(hours["month"], list("JFMAMJJASOND"))
    ax.legend(loc="upper center")


CHAPTER = ChapterDefinition(
    name="dark",
    title="Dark Skies",
    introduction="Faint objects need a night with neither twilight nor moonlight.",
    contents=[
        FigureEntry("dark-bars", ["dark-hours"], draw=draw, title="Darkness through the year"),
        TableEntry(DARK_HOURS, Derived(["month-days"], dark_hours)),
    ],
    explanation="The sky is dark while the Sun is more than 18° below the horizon. "
    "Each night counts in the month in which it begins.",
)
