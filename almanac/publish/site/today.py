"""Where the front page leads on each day of the year. Its script only reads the clock."""

from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from almanac.i18n import N_
from almanac.publish.document import Block, Document, FacingPages, Listing, Spread
from almanac.publish.formatter import Formatter
from almanac.settings.place import GREENWICH

DAY = timedelta(days=1)
# Until this hour, "tonight" is the night that began on the day before.
NIGHT_ENDS = time(6)
# Of the tables with a row for each day, these come first.
PREFERRED_TABLES = ("local-days", "sun")


class Target(NamedTuple):
    """The address for one date, and the clocks by which that date is told."""

    address: str
    zone: tzinfo
    is_night: bool = False


class Day(NamedTuple):
    """A link that holds from `start_s` until `stop_s`, which count from 1970 as browsers do."""

    start_s: int
    stop_s: int
    month: int
    label: str
    address: str


def days_of_year(document: Document, links: Mapping[Block, str]) -> list[Day]:
    """Return a link for each date of the edition's year that has a night, a page or a row."""
    formatter: Formatter = document.context["formatter"]
    targets: dict[date, Target] = {}
    for day, target in _targets(document, links, formatter):
        if day.year == formatter.year:
            targets.setdefault(day, target)
    days: list[Day] = []
    for day, (address, zone, is_night) in sorted(targets.items()):
        start = datetime.combine(day, time(), zone).timestamp()
        stop = datetime.combine(day + DAY, NIGHT_ENDS if is_night else time(), zone).timestamp()
        start = days[-1].stop_s if day - DAY in targets else start
        words = N_("Tonight, {date}") if is_night else N_("Today, {date}")
        label = formatter.translate(words, date=formatter.language.day_of_month(day))
        days.append(Day(int(start), int(stop), day.month, label, address))
    return days


def _targets(
    document: Document, links: Mapping[Block, str], formatter: Formatter
) -> Iterator[tuple[date, Target]]:
    """Yield the nights of month pages, then the daily pages, then the rows of daily tables."""
    for block, link in links.items():
        if isinstance(block, FacingPages):
            for cell in (cell for week in block.content.weeks for cell in week if cell):
                yield cell.date, Target(f"{link}#{cell.date}", formatter.zone, is_night=True)
    for block, link in links.items():
        if isinstance(block, Spread):
            yield from ((day, Target(link, UTC)) for day in block.days)
    # With no town named, the risings are only Greenwich's.
    has_town = formatter.facts["place"] != GREENWICH["place"]
    preferred = PREFERRED_TABLES if has_town else ("sun",)
    listings = [block for block in links if isinstance(block, Listing)]
    first = [each for name in preferred for each in listings if each.table_name == name]
    for listing in (*first, *listings):
        link = links[listing]
        for day in _daily_dates(listing):
            # The rows of a table that shares its page have no anchors.
            yield day, Target(link if "#" in link else f"{link}#{day}", formatter.zone)


def _daily_dates(listing: Listing) -> list[date]:
    """Return the dates of a listing that is one run of days, and nothing for any other."""
    if len(listing.grids) != 1 or not listing.grids[0].anchors:
        return []
    try:
        dates = sorted(map(date.fromisoformat, set(listing.grids[0].anchors)))
    except ValueError:  # An editor's table may have a row with no date.
        return []
    return dates if len(dates) > 1 and dates[-1] - dates[0] == (len(dates) - 1) * DAY else []
