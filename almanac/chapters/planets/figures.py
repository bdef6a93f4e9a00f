"""The planets' elongations through the year, and their retrograde loops among the stars."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from almanac.chapters.common.star_figures import (
    box_within_scales,
    chart_axes,
    draw_stars,
    finish_labels,
    name_constellations,
    name_stars,
)
from almanac.edition.format import MINUTE
from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.figures.axes import (
    NumberFormatter,
    Span,
    centred,
    fit_axes,
    is_narrow,
    padded,
    thinned,
    year_axes,
    zero_lines,
)
from almanac.publish.figures.labels import Labels, dots, rings
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.figures.style import palette, type_pt, weight
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, wrap_deg

# A planet nearer to the Sun than this is lost in twilight.
TWILIGHT_DEG = 12
# How much of the ecliptic is shown round a loop.
FINDER_WIDTH_DEG = 48
FAINTEST_MAGNITUDE_IF_NARROW = 4.8


def elongations(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the graph of every planet's angle from the Sun through the year."""
    yield PrintedFigure(
        "elongations",
        formatter.translate(N_("Elongations of the planets")),
        formatter.translate(
            N_(
                "Each planet’s angle from the Sun. Those above the middle line are evening stars,"
                " and those below it morning stars; in the shaded band they are lost in twilight. A"
                " planet is at opposition where it leaves the foot of the chart and returns at the"
                " top."
            )
        ),
        partial(draw_elongations, planets=edition["planets"], words=formatter),
        Heights(0.29, 0.8, plus_pt=90, if_narrow=Heights(0.8, 1.1)),
        ("data/planets.csv",),
    )


def loops(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield a pair of charts for each retrograde loop: among the stars, and enlarged."""
    arcs = edition["retrograde-arcs"]
    stars, lines = edition["chart-stars"], edition["chart-lines"]
    for row, (body, number) in enumerate(zip(arcs["body"], arcs["number"], strict=True)):
        path = edition["retrograde-paths"].where(body=body, number=number)
        ends = np.array([arcs["start_time"][row], arcs["end_time"][row]])
        stations = ends[~np.isnat(ends)]
        days = [formatter.local(time, MINUTE).date() for time in stations] or path["date"].tolist()
        name = formatter.value(arcs.column("body"), body)
        yield PrintedFigure(
            f"loop-{markup.slug(body)}-{number}",
            formatter.translate(
                N_("{body}’s retrograde loop, {dates}"),
                body=name,
                dates=_months_between(days[0], days[-1], formatter),
            ),
            formatter.translate(
                N_(
                    "Left: among the stars, east to the left. Right: enlarged, latitude more than"
                    " longitude, with dates and the stations ringed."
                )
            ),
            partial(
                draw_loop,
                name=name,
                stations=stations,
                path=path,
                stars=stars,
                lines=lines,
                words=formatter,
            ),
            Heights(0.12, 0.28, plus_pt=70, if_narrow=Heights(0.12, 0.28, plus_pt=85)),
            ("data/retrograde-paths.csv",),
        )


def opposition_loops(edition: Edition, formatter: Formatter) -> Iterator[PrintedFigure]:
    """Yield the loops that the naked eye can follow in a dark sky."""
    bright = "loop-mars", "loop-jupiter", "loop-saturn"
    return (figure for figure in loops(edition, formatter) if figure.id.startswith(bright))


def _months_between(first: date, last: date, formatter: Formatter) -> str:
    """Return a span of months such as "June–July 2027", naming no month or year twice."""
    start = formatter.language.month_and_year(f"{first.year:04}-{first.month:02}")
    end = formatter.language.month_and_year(f"{last.year:04}-{last.month:02}")
    if start == end:
        return end
    if first.year != last.year:
        return f"{start} – {end}"
    first_month = start.split()[0]
    return f"{first_month}–{end}"


def draw_elongations(figure: Figure, planets: Table, words: Formatter) -> None:
    """Plot each planet's angle from the Sun through the year, in degrees east, and name it."""
    ax = year_axes(figure, words)
    ticks_deg = range(-180, 181, 45)
    ax.set_ylim(-180, 180)
    ax.set_yticks(ticks_deg, [_elongation_label(angle_deg, words) for angle_deg in ticks_deg])
    ax.set_ylabel(words.translate(N_("Morning sky  ←   →  Evening sky")))
    ax.yaxis.grid(True)
    fit_axes(ax)
    ax.axhspan(-TWILIGHT_DEG, TWILIGHT_DEG, color=palette().wash, linewidth=0, zorder=0)
    zero_lines(ax)

    bodies = list(dict.fromkeys(planets["body"].tolist()))
    days = date2num(planets.where(body=bodies[0])["date"])
    styles = _line_styles(bodies)
    angles_deg = {}
    for body, (colour, width, dashes) in styles.items():
        rows = planets.where(body=body)
        angle_deg = np.where(rows["side"] == "east", 1, -1) * rows["elongation_deg"]
        oppositions = np.flatnonzero(abs(np.diff(angle_deg)) > 180) + 1
        x, y = np.insert([days, angle_deg], oppositions, np.nan, axis=1)
        ax.plot(x, y, color=colour, linewidth=weight(width), linestyle=dashes)
        angles_deg[body] = angle_deg

    labels = Labels(ax)
    for body, angle_deg in angles_deg.items():
        others_deg = [angles_deg[other] for other in bodies if other != body]
        row = _clearest_row(angle_deg, others_deg)
        name = words.value(planets.column("body"), body)
        sides_deg = (45, 225, 90, 270)
        if is_narrow(figure) and others_deg:
            # The curves are close, so a name goes on the side away from the nearest other one.
            nearest_deg = min((other[row] - angle_deg[row] for other in others_deg), key=abs)
            sides_deg = (225, 270, 45, 90) if nearest_deg > 0 else (45, 90, 225, 270)
        labels.add(days[row], angle_deg[row], name, sides_deg=sides_deg, color=styles[body][0])


def _line_styles(bodies: list[str]) -> dict[str, tuple[str, float, Any]]:
    """Return the colour, weight and dashes of each body's curve. They differ in grey too."""
    ink, grey = palette().ink, palette().grey
    own = {
        "mercury": (ink, 0.8, "-"),
        "venus": ("C1", 1.6, "-"),
        "mars": ("C0", 1.2, "-"),
        "jupiter": (ink, 1.2, "--"),
        "saturn": ("C0", 1.1, "-."),
        "uranus": ("C1", 1.2, ":"),
        "neptune": (grey, 1, (0, (2.5, 1.5))),
    }
    spare = cycle([(grey, 0.7, "-"), ("C1", 0.8, "--"), (ink, 0.8, "-."), ("C0", 0.9, ":")])
    return {body: own.get(body) or next(spare) for body in bodies}


def _elongation_label(angle_deg: int, words: Formatter) -> str:
    if angle_deg % 180 == 0:
        return f"{abs(angle_deg)}°"
    side = N_("E") if angle_deg > 0 else N_("W")
    return f"{abs(angle_deg)}° {words.translate(side)}"


def _clearest_row(angle_deg: Array, others_deg: list[Array]) -> int:
    """Return the day on which a curve is farthest from the others, the Sun and the border."""
    gaps_deg = [abs(angle_deg - other) for other in (*others_deg, 0, 170, -170)]
    room_deg = np.min(gaps_deg, axis=0)
    margin_days = 25
    return margin_days + int(np.argmax(room_deg[margin_days:-margin_days]))


def draw_loop(
    figure: Figure,
    name: str,
    stations: Array,
    path: Table,
    stars: Table,
    lines: Table,
    words: Formatter,
) -> None:
    """Chart a planet's loop twice, in ecliptic degrees: among the stars, and enlarged with dates.

    `name` is the planet's, `stations` are the times of its stations, and `path` has its places.
    """
    x = np.unwrap(path["longitude_deg"], period=360)
    y = path["latitude_deg"]
    middle_deg = (x.min() + x.max()) / 2

    def project(longitude_deg: Array, latitude_deg: Array) -> tuple[Array, Array]:
        return middle_deg + wrap_deg(longitude_deg - middle_deg), latitude_deg

    width_pt, height_pt = figure.bbox.size
    box_pt = box_within_scales(Bbox.from_extents(0, 0, 0.45 * width_pt + 1, height_pt), "−10°")
    ax = _ecliptic_axes(figure, box_pt, centred((x.min(), x.max()), FINDER_WIDTH_DEG), None, words)
    ax.axhline(0, color=palette().grey, linewidth=weight(0.4), linestyle="--")
    if is_narrow(figure):
        stars = take(stars, stars["magnitude"] <= FAINTEST_MAGNITUDE_IF_NARROW)
    draw_stars(ax, project, stars, lines)
    ax.plot(x, y, color="C0", linewidth=weight(1.1), zorder=2.3)
    labels = Labels(ax)
    # The loop of a distant planet is small, and in grey would be lost among the stars.
    top = np.argmax(y)
    labels.add(
        x[top], y[top], name, sides_deg=(90, 45, 135), leader=True, color="C0", weight="bold"
    )
    name_stars(labels, project, stars, words)
    name_constellations(labels, project, lines)
    finish_labels(labels)

    latitudes = padded(y, 0.2)
    cell_pt = Bbox.from_extents(box_pt.x1 + 9, 0, width_pt, height_pt)
    box_pt = box_within_scales(cell_pt, *_latitude_ticks(latitudes, words)[1])
    # Leave room at each side for the date of a station.
    date_pt = 4.6 * type_pt()
    longitudes = padded(x, min(0.6, date_pt / max(box_pt.width - 2 * date_pt, 1)))
    ax = _ecliptic_axes(figure, box_pt, longitudes, latitudes, words)
    ax.plot(x, y, color="C0", linewidth=weight(1.2))
    _date_the_path(ax, stations, path["date"], x, y, words)


def _ecliptic_axes(
    figure: Figure, box_pt: Bbox, longitudes: Span, latitudes: Span | None, words: Formatter
) -> Axes:
    """Return a `chart_axes` with scales, on which longitude grows to the left as on the sky."""
    ax = chart_axes(figure, box_pt, longitudes[::-1], latitudes)
    ax.tick_params(length=3)
    ticks_deg = _round_values(longitudes, max(3, int(box_pt.width / 30)))
    formatter = NumberFormatter(words, "°", signed=False)
    formatter.set_locs(ticks_deg)
    texts = [formatter(tick_deg % 360) for tick_deg in ticks_deg]
    ax.set_xticks(ticks_deg, thinned(ax, ticks_deg, texts))
    ax.set_yticks(*_latitude_ticks(ax.get_ylim(), words))
    return ax


def _latitude_ticks(latitudes: Span, words: Formatter) -> tuple[list[float], list[str]]:
    """Return round latitudes within a span, and their labels."""
    ticks_deg = _round_values(latitudes, 5)
    return ticks_deg, NumberFormatter(words, "°").format_ticks(ticks_deg)


def _round_values(span: Span, count: int) -> list[float]:
    """Return the round values that cut a span into `count` parts at most."""
    values = MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(*span)
    return [round(value, 9) for value in values if span[0] <= value <= span[1]]


def _date_the_path(
    ax: Axes, stations: Array, dates: Array, x: Array, y: Array, words: Formatter
) -> None:
    """Ring and date the stations, and mark round dates along the path."""
    days = dates.tolist()
    marked_days = (1, 11, 21) if len(days) < 110 else (1,)
    # A dot this near a station would hide under its ring.
    near = np.timedelta64(len(days) // 24, "D")
    rows = [
        row
        for row, day in enumerate(days)
        if day.day in marked_days and (abs(dates[row] - stations) > near).all()
    ]
    dots(ax, x[rows], y[rows], 3)
    station_x = np.interp(date2num(stations), date2num(dates), x)
    station_y = np.interp(date2num(stations), date2num(dates), y)
    rings(ax, station_x, station_y, 6.5, "C0")
    labels = Labels(ax)
    for time, at_x, at_y in zip(stations, station_x, station_y, strict=True):
        is_eastern = at_x > x.mean()
        outward_deg = (180, 135, 225, 90, 270) if is_eastern else (0, 45, 315, 90, 270)
        text = words.language.day_and_month(words.local(time, MINUTE))
        labels.add(at_x, at_y, text, sides_deg=outward_deg, color="C0", weight="bold")
    above_first_deg = (90, 270, 45, 135, 225, 315, 0, 180)
    for row in rows:
        text = words.language.day_and_month(days[row])
        labels.add(x[row], y[row], text, sides_deg=above_first_deg, optional=True)
