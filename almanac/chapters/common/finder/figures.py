"""Finder charts: each with its title, a line on the body's season, and a caption."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from almanac.chapters.common.finder.drawing import HEIGHTS, draw_finder
from almanac.chapters.common.finder.track import opposition_time
from almanac.edition.format import MINUTE
from almanac.edition.model import Edition, Table
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.formatter import Formatter

# No amateur's chart of this scale could show stars as faint as such a body.
BEYOND_CHARTS_MAGNITUDE = 12.5


def finder_charts(
    names: tuple[str, ...], listing: str, edition: Edition, formatter: Formatter
) -> Iterator[PrintedFigure]:
    """Yield a chart for each body. `names` are those of the tables of tracks, stars and lines."""
    for body in dict.fromkeys(edition[names[0]]["body"].tolist()):
        track, stars, lines = (edition[name].where(body=body) for name in names)
        yield PrintedFigure(
            f"finder-{markup.slug(body)}",
            formatter.translate(N_("Finding {body}"), body=formatter.cell(track, "body", 0)),
            _caption(track, stars, formatter),
            partial(draw_finder, track=track, stars=stars, lines=lines, words=formatter),
            HEIGHTS,
            tuple(f"data/{name}.csv" for name in names[:2]),
            before=listing and f"{listing}-{markup.slug(body)}",
            summary=_summary(track, formatter),
            for_phones=True,
        )


def _summary(track: Table, formatter: Formatter) -> str:
    """Return when the body is at its best, where, how bright, and how high from the site."""
    opposition = opposition_time(track)
    is_ours = track["body"][0] in track.column("body").labels
    if np.isnan(track["magnitude"]).all():
        return ""
    if opposition is None:
        # The track's last day may be the next New Year's Day.
        row = int(track["magnitude"][:-1].argmin())
        day = track["date"][row].item()
        text = N_(
            "No opposition this year. On {date} it is of magnitude {magnitude}, in {constellation}."
        )
        if not is_ours:
            text = N_("On {date} it may be of magnitude {magnitude}, in {constellation}.")
    else:
        row = int(abs(track["date"] - opposition).argmin())
        day = formatter.local(opposition, MINUTE).date()
        text = N_("Opposition on {date}, at magnitude {magnitude}, in {constellation}.")
    season = formatter.translate(
        text,
        date=formatter.language.long_date(day),
        magnitude=formatter.cell(track, "magnitude", row),
        constellation=formatter.cell(track, "constellation", row),
    )
    if opposition is None and not is_ours and track["sight"][row] != "hidden":
        # A comet near the Sun is highest by day, so that altitude would mislead.
        return season
    return f"{season} {formatter.cell(track, 'sight', row)}"


def _caption(track: Table, stars: Table, formatter: Formatter) -> str:
    sentences = [N_("North is up and east to the left; the grid is of J2000.")]
    if np.min(track["magnitude"]) > BEYOND_CHARTS_MAGNITUDE:
        sentences.append(
            N_(
                "The chart shows only the field: {body} is far fainter than these stars, so compare"
                " photographs taken a night or two apart."
            )
        )
    elif np.min(track["magnitude"]) > np.max(stars["magnitude"]):
        sentences.append(N_("{body} is fainter than these stars: look for what moves."))
    name = formatter.cell(track, "body", 0)
    return " ".join(formatter.translate(each, body=name) for each in sentences)
