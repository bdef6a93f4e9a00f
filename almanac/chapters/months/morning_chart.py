"""Finds which month's evening chart shows the stars of another month's morning."""

from datetime import datetime, time, timedelta
from typing import NamedTuple

import numpy as np

from almanac.edition.format import MINUTE
from almanac.edition.model import Edition
from almanac.i18n import N_
from almanac.publish.formatter import Formatter

ADVICE = N_(
    "For the morning sky, use the chart for {month}, without its planets: it holds on {date} at"
    " {time}."
)
SIDEREAL_DAY_MINUTES = 1436.07


class MorningChart(NamedTuple):
    """`page_id` names the month that has the chart."""

    page_id: str
    advice: str


def morning_chart(edition: Edition, formatter: Formatter, month: int) -> MorningChart | None:
    """Return the last chart that holds between midnight and dawn in the night of the 15th.

    There is none if that night is too short, or if the edition is too old to have its dawn.
    """
    charts, days = edition["sky-charts"], edition["month-days"]
    night = days.where(date=f"{edition.year:04}-{month:02}-15", line=1)
    if "dawn" not in night or night["dawn"][0] == "none":
        return None
    day = night["date"][0].item() + timedelta(1)
    dawn = datetime.combine(day, time.fromisoformat(night["dawn"][0]), formatter.zone)
    own = charts.where(month=month)
    turns = (charts["sidereal_time_deg"] - own["sidereal_time_deg"][0]) / 360 % 1
    times = own["time"][0] + np.rint(turns * SIDEREAL_DAY_MINUTES).astype("timedelta64[m]")
    moments = (formatter.local(each, MINUTE) for each in times)
    mornings = [
        (moment, row)
        for row, moment in enumerate(moments)
        if turns[row] and moment.date() == day and moment <= dawn
    ]
    if not mornings:
        return None
    moment, row = max(mornings)
    advice = formatter.translate(
        ADVICE,
        month=formatter.cell(charts, "month", row),
        date=formatter.language.day_of_month(day),
        time=formatter.time_of_day(moment),
    )
    return MorningChart(f"month-{charts['month'][row]:02}", advice)
