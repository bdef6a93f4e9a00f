"""The planets' elongations through the year, and their retrograde loops among the stars."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from itertools import cycle

import numpy as np

from almanac.chapters.common.star_figures import draw_stars, name_constellations, name_stars
from almanac.edition.format import MINUTE
from almanac.edition.model import Edition, Table, take
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.drawing.chart import (
    SCALE_PT,
    Chart,
    scale_width_pt,
    year_chart,
)
from almanac.publish.drawing.drawing import Box, Drawing, Layer
from almanac.publish.drawing.scales import (
    Span,
    centred,
    day_number,
    number_scale,
    padded,
    round_values,
)
from almanac.publish.drawing.style import (
    BLUE,
    CHAIN,
    DASHED,
    DOTTED,
    GREY,
    INK,
    RED,
    WASH,
    Pen,
)
from almanac.publish.figures.printed import Heights, PrintedFigure
from almanac.publish.formatter import Formatter
from almanac.vectors import Array, wrap_deg

PENS = {
    "mercury": Pen(INK, 0.8),
    "venus": Pen(BLUE, 1.6),
    "mars": Pen(RED, 1.2),
    "jupiter": Pen(INK, 1.2, DASHED),
    "saturn": Pen(RED, 1.1, CHAIN),
    "uranus": Pen(BLUE, 1.2, DOTTED),
    "neptune": Pen(GREY, 1, (2.5, 1.5)),
}
# Any other bodies take these in turn.
SPARE_PENS = (Pen(GREY, 0.7), Pen(BLUE, 0.8, DASHED), Pen(INK, 0.8, CHAIN), Pen(RED, 0.9, DOTTED))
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
        partial(_draw_elongations, edition["planets"], formatter),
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
            partial(_draw_loop, name, stations, path, stars, lines, formatter),
            Heights(0.12, 0.28, plus_pt=70, if_narrow=Heights(0.12, 0.28, plus_pt=85)),
            ("data/retrograde-paths.csv",),
        )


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


def _draw_elongations(planets: Table, formatter: Formatter, drawing: Drawing) -> None:
    scale = [(angle, _elongation_label(angle, formatter)) for angle in range(-180, 181, 45)]
    title = formatter.translate(N_("Morning sky  ←   →  Evening sky"))
    chart = year_chart(drawing, formatter, (-180, 180), scale, title)
    first_day, last_day = chart.x
    band = [first_day, last_day, last_day, first_day], TWILIGHT_DEG * np.array([-1, -1, 1, 1])
    chart.area([band], WASH)
    chart.zero_lines()

    bodies = list(dict.fromkeys(planets["body"].tolist()))
    days = day_number(planets.where(body=bodies[0])["date"])
    spare_pens = cycle(SPARE_PENS)
    pens = {body: PENS.get(body) or next(spare_pens) for body in bodies}
    angles_deg = {}
    for body in bodies:
        rows = planets.where(body=body)
        angle_deg = np.where(rows["side"] == "east", 1, -1) * rows["elongation_deg"]
        oppositions = np.flatnonzero(abs(np.diff(angle_deg)) > 180) + 1
        broken_days = np.insert(days, oppositions, np.nan)
        chart.curve(broken_days, np.insert(angle_deg, oppositions, np.nan), pens[body])
        angles_deg[body] = angle_deg
    for body, angle_deg in angles_deg.items():
        others_deg = [angles_deg[other] for other in bodies if other != body]
        row = _clearest_row(angle_deg, others_deg)
        name = formatter.value(planets.column("body"), body)
        colour = pens[body].colour
        sides_deg: tuple[int, ...] = (45, 225, 90, 270)
        if drawing.is_narrow and others_deg:
            # The curves are close, so a name goes on the side away from the nearest other one.
            nearest_deg = min((other[row] - angle_deg[row] for other in others_deg), key=abs)
            sides_deg = (225, 270, 45, 90) if nearest_deg > 0 else (45, 90, 225, 270)
        chart.label(days[row], angle_deg[row], name, sides_deg=sides_deg, colour=colour)


def _elongation_label(angle_deg: int, formatter: Formatter) -> str:
    if angle_deg % 180 == 0:
        return f"{abs(angle_deg)}°"
    side = N_("E") if angle_deg > 0 else N_("W")
    return f"{abs(angle_deg)}° {formatter.translate(side)}"


def _clearest_row(angle_deg: Array, others_deg: list[Array]) -> int:
    """Return the day on which a curve is farthest from the others, the Sun and the border."""
    gaps_deg = [abs(angle_deg - other) for other in (*others_deg, 0, 170, -170)]
    room_deg = np.min(gaps_deg, axis=0)
    margin_days = 25
    return margin_days + int(np.argmax(room_deg[margin_days:-margin_days]))


def _draw_loop(
    name: str,
    stations: Array,
    path: Table,
    stars: Table,
    lines: Table,
    formatter: Formatter,
    drawing: Drawing,
) -> None:
    x = np.unwrap(path["longitude_deg"], period=360)
    y = path["latitude_deg"]
    middle_deg = (x.min() + x.max()) / 2

    def project(longitude_deg: Array, latitude_deg: Array) -> tuple[Array, Array]:
        return middle_deg + wrap_deg(longitude_deg - middle_deg), latitude_deg

    top_pt = drawing.height_pt - 5
    box = Box(scale_width_pt(drawing, [(-10, "−10°")]), SCALE_PT, 0.45 * drawing.width_pt, top_pt)
    longitudes = centred((x.min(), x.max()), FINDER_WIDTH_DEG)
    latitudes = centred((0, 0), FINDER_WIDTH_DEG * box.height / box.width)
    finder = _ecliptic_chart(drawing, box, longitudes, latitudes, formatter)
    finder.curve(finder.x, 0, Pen(GREY, 0.4, DASHED))
    if drawing.is_narrow:
        stars = take(stars, stars["magnitude"] <= FAINTEST_MAGNITUDE_IF_NARROW)
    draw_stars(finder, project, stars, lines)
    finder.curve(x, y, Pen(RED, 1.1), Layer.MARKS)
    # The loop of a distant planet is small, and in grey would be lost among the stars.
    top = np.argmax(y)
    finder.label(
        x[top], y[top], name, sides_deg=(90, 45, 135), leader=True, colour=RED, style="bold"
    )
    name_stars(finder, project, stars, formatter)
    name_constellations(finder, project, lines)

    latitudes = padded(y, 0.2)
    labels_pt = scale_width_pt(drawing, number_scale(formatter, latitudes, 5, "°"))
    box = Box(box.right + 9 + labels_pt, SCALE_PT, drawing.width_pt - 1, top_pt)
    # Leave room at each side for the date of a station.
    date_pt = 4.6 * drawing.type_pt
    longitudes = padded(x, min(0.6, date_pt / max(box.width - 2 * date_pt, 1)))
    enlarged = _ecliptic_chart(drawing, box, longitudes, latitudes, formatter)
    enlarged.curve(x, y, Pen(RED, 1.2))
    _date_the_path(enlarged, stations, path["date"], x, y, formatter)


def _ecliptic_chart(
    drawing: Drawing, box: Box, longitudes: Span, latitudes: Span, formatter: Formatter
) -> Chart:
    """Return a framed chart on which longitude grows to the left, as it does on the sky."""
    chart = Chart(drawing, box, longitudes[::-1], latitudes)
    values, places = round_values(longitudes, max(3, int(box.width / 30)))
    x_scale = [(value, formatter.number(value % 360, places) + "°") for value in values]
    chart.frame(x_scale, number_scale(formatter, latitudes, 5, "°"), grid=False)
    return chart


def _date_the_path(
    chart: Chart, stations: Array, dates: Array, x: Array, y: Array, formatter: Formatter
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
    chart.dots(x[rows], y[rows], 3)
    station_x = np.interp(day_number(stations), day_number(dates), x)
    station_y = np.interp(day_number(stations), day_number(dates), y)
    chart.rings(station_x, station_y, 6.5, RED)
    for time, at_x, at_y in zip(stations, station_x, station_y, strict=True):
        is_eastern = at_x > x.mean()
        outward_deg = (180, 135, 225, 90, 270) if is_eastern else (0, 45, 315, 90, 270)
        text = formatter.language.day_and_month(formatter.local(time, MINUTE))
        chart.label(at_x, at_y, text, sides_deg=outward_deg, colour=RED, style="bold")
    above_first_deg = (90, 270, 45, 135, 225, 315, 0, 180)
    for row in rows:
        text = formatter.language.day_and_month(days[row])
        chart.label(x[row], y[row], text, sides_deg=above_first_deg, optional=True)
