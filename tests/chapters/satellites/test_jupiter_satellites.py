"""Jupiter's satellites, against IMCCE's predictions and a plain geometry made with ERFA."""

from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import astronomy
import erfa
import numpy as np
import oracle
import pytest
from drawings import read_back, site_figures
from support import computed, pdf_pages

import almanac
from almanac.chapters.common.setup import open_sky
from almanac.chapters.satellites.figures import tracks
from almanac.errors import AlmanacError
from almanac.publish.formatter import Formatter
from almanac.settings import Settings
from almanac.sky.satellites import JovianSystem

RADIUS_AU = 71_492 / oracle.AU_KM
POLE = erfa.s2c(*np.radians([268.056595, 64.495303]))
NAMES = ("io", "europa", "ganymede", "callisto")
HOBART = ZoneInfo("Australia/Hobart")


@pytest.fixture(scope="module")
def folder(built):
    return built("2016 --contents satellites --place Hobart --paper a5")


@pytest.fixture(scope="module")
def edition(folder):
    return almanac.load(folder)


def on_the_sky(satellite, jd):
    """West and north of Jupiter's centre in its radii, each body with its own light time."""
    earth = oracle.barycentric("earth", jd)[0]

    def seen(offset):
        delay_d = np.zeros(len(jd))
        for _ in range(3):
            line = oracle.barycentric("jupiter", jd, delay_d)[0] + offset(jd - delay_d) - earth
            delay_d = erfa.pm(line) / erfa.DC
        return erfa.pn(line)

    def orbit(dates):
        moons = [astronomy.JupiterMoons(astronomy.Time(0, day)) for day in dates - erfa.DJ00]
        states = [getattr(each, satellite) for each in moons]
        return np.array([(state.x, state.y, state.z) for state in states])

    (distance_au, planet), (_, moon) = seen(lambda dates: 0), seen(orbit)
    east = erfa.pn(np.cross(POLE, planet))[1]
    scale = distance_au / RADIUS_AU
    return -scale * erfa.pdp(moon, east), scale * erfa.pdp(moon, np.cross(planet, east))


# IMCCE's, in UT, as Sky & Telescope printed them.
@pytest.mark.parametrize(
    ("body", "kind", "time"),
    [
        ("io", "eclipse-begins", "2016-01-01T15:39"),
        ("io", "shadow-begins", "2016-01-02T13:01"),
        ("europa", "occultation-ends", "2016-01-02T10:41"),
        ("europa", "transit-begins", "2016-01-04T02:10"),
        ("ganymede", "eclipse-ends", "2016-01-01T17:39"),
        ("ganymede", "shadow-ends", "2016-01-05T07:36"),
        ("callisto", "eclipse-begins", "2016-01-02T11:32"),
        ("callisto", "occultation-ends", "2016-01-03T01:42"),
    ],
)
def test_published_phenomena(edition, body, kind, time):
    times = edition["jupiter-moon-events"].where(body=body, kind=kind)["time"]
    assert abs(times - np.datetime64(time)).min() < np.timedelta64(120, "s")


@pytest.mark.parametrize("body", NAMES)
def test_contacts_lie_on_the_oblate_limb_and_on_the_right_side(edition, body):
    sides = {"transit-begins": -1, "transit-ends": 1, "occultation-begins": 1}
    for kind, side in sides.items():
        jd = edition["jupiter-moon-events"].where(body=body, kind=kind)["jd_tt"]
        # Callisto's last of 2016 are grazes.
        west, north = on_the_sky(body, jd[[0, len(jd) // 2, -1]])
        assert np.hypot(west, north * 71_492 / 66_854) == pytest.approx(1, abs=5e-4)
        assert (np.sign(west) == side).all()


@pytest.mark.parametrize("body", NAMES)
def test_places(edition, body):
    places = edition["jupiter-moons"]
    west, north = on_the_sky(body, places["jd_tt"][::200])
    assert places[f"{body}_west"][::200] == pytest.approx(west, abs=1e-3)
    assert places[f"{body}_north"][::200] == pytest.approx(north, abs=2e-3)


def test_beginnings_and_ends_alternate(edition):
    for body in NAMES:
        for phenomenon in "transit", "shadow", "occultation", "eclipse":
            kinds = f"{phenomenon}-begins", f"{phenomenon}-ends"
            found = edition["jupiter-moon-events"].where(body=body, kind=kinds)["kind"]
            assert len(found) > 20
            assert (found[1:] != found[:-1]).all()


@pytest.mark.parametrize(("year", "row", "day"), [(2019, 0, "11-09"), (2022, -1, "08-10")])
def test_the_ends_of_a_season_of_callistos_eclipses(year, row, day):
    """The dates are those announced at rockastres.org on 6 November 2019."""
    sky = open_sky(Settings(year=year))
    found = {each[:2]: each for each in JovianSystem(sky).passages()}
    time = sky.clock.time(found["callisto", "eclipse"].begins_jd[row])
    assert str(time).startswith(f"{year}-{day}")


def test_what_is_seen_follows_the_rule(edition):
    events = edition["jupiter-moon-events"]
    jd, seen = events["jd_tt"][::11], events["seen"][::11]
    is_high = oracle.height_deg(edition, "jupiter", jd, 5) > 0
    is_dark = oracle.height_deg(edition, "sun", jd, -6) < 0
    assert ((seen == "yes") == (is_high & is_dark & (seen != "hidden"))).all()


def test_io_leaves_the_shadow_unseen_before_opposition_and_enters_it_unseen_after(edition):
    def hidden(month):
        events = edition["jupiter-moon-events"].where(body="io", seen="hidden")
        return set(events["kind"][events["time"].astype("M8[M]") == np.datetime64(month)])

    # Opposition was on 8 March.
    assert hidden("2016-01") == {"eclipse-ends", "occultation-begins"}
    assert hidden("2016-05") == {"eclipse-begins", "occultation-ends"}


def test_the_list_has_just_what_is_seen_by_the_towns_clock(edition):
    seen = edition["jupiter-moon-events"].where(seen="yes")
    expected = set()
    for body, kind, jd in zip(seen["body"], seen["kind"], seen["jd_tt"], strict=True):
        since_2000 = timedelta(jd - erfa.DJ00, 30 - float(oracle.delta_t_s(edition, jd)))
        moment = (datetime(2000, 1, 1, 12, tzinfo=UTC) + since_2000).astimezone(HOBART)
        expected.add((body, kind, moment.date(), f"{moment:%H:%M}", bool(moment.fold)))
    lines, listed = edition["jupiter-moon-nights"], set()
    for row in range(len(lines)):
        body, day, begins = lines["body"][row], lines["date"][row].item(), lines["begins"][row]
        for end in "begins", "ends":
            if ":" in (text := lines[end][row]):
                is_next_day = ":" in begins and begins > "12" > text
                kind = f"{lines['phenomenon'][row]}-{end}"
                listed.add((body, kind, day + timedelta(int(is_next_day)), text[:5], "†" in text))
    assert listed == expected


def test_the_book_prints_a_published_eclipse_in_summer_time(folder):
    pages = [" ".join(page.split()) for page in pdf_pages(next(folder.glob("*.pdf")))]
    assert any("Jan 2 Io In eclipse 02:39 hidden" in page for page in pages)
    lines = " ".join(pages)
    assert "In transit earlier " in lines and " later " in lines
    assert "×" not in lines and "– –" not in lines
    assert 8 <= sum("JUPITER" in page.replace(" ", "") for page in pages) <= 12


def diagram(folder, quarter):
    return site_figures(folder / "satellites.html")[f"jupiter-moon-tracks-{quarter}"]


def curve_in(figure, frame, name):
    (key,) = (label for label in figure.labels if label.text.startswith(f"{name.title()} ("))
    curves = (curve for curve in figure.curves if curve.stroke == key.colour)
    return next(curve for curve in curves if frame.holds(curve.points).mean() > 0.9)


@pytest.mark.parametrize("body", NAMES)
def test_a_curve_stands_where_the_satellite_is_at_the_clocks_midnight(folder, edition, body):
    figure = diagram(folder, 2)
    # The clocks went back on 3 April.
    april = figure.frames[0]
    west_label = next(label for label in figure.labels if label.text == "W")
    middle = (april.left + april.right) / 2
    assert west_label.middle.real < middle, "from Hobart, west is on the left"
    band = next(mark for mark in figure.marks if mark.fill == "#e6d9ae").points.real
    days = np.arange(2, 30, 3)
    midnights = [datetime(2016, 4, day, tzinfo=HOBART).timestamp() for day in days]
    west = on_the_sky(body, (np.array(midnights) + 68) / 86400 + 2440587.5)[0]
    expected = middle - west * np.ptp(band) / 2 + 1j * april.numbers(april.beside).place(days)
    points = curve_in(figure, april, body).dense
    assert abs(expected[abs(west) > 1, None] - points).min(axis=1).max() < 0.7


def test_a_curve_is_broken_behind_jupiter_only_when_the_satellite_is_hidden(folder):
    first, last = diagram(folder, 1), diagram(folder, 4)
    # Callisto was occulted on 3 and 20 January, by Hobart’s clocks. In December it missed.
    pieces = curve_in(first, first.frames[0], "callisto").pieces
    days = first.frames[0].numbers(first.frames[0].beside)
    assert [int(days.value(piece[0].imag)) for piece in pieces[1:]] == [3, 20]
    assert len(curve_in(last, last.frames[2], "callisto").pieces) == 1


def test_the_tint_covers_the_phenomena_that_are_seen(edition):
    events, hours = edition["jupiter-moon-events"], edition["jupiter-hours"]
    limits_jd = hours["jd_tt"], hours["jd_tt"] + hours["duration_h"] / 24
    started, ended = (np.searchsorted(jd, events["jd_tt"]) for jd in limits_jd)
    assert (started > ended)[events["seen"] == "yes"].all()
    assert (started == ended)[events["seen"] == "no"].all()


def test_the_conjunction_is_marked_on_its_day(folder):
    figure = diagram(folder, 3)
    september = figure.frames[2]
    label = figure.label("Conjunction with the Sun")
    assert september.holds(label.middle)
    # It was on 26 September at 7h UT.
    assert int(september.numbers(september.beside).value(label.middle.imag)) == 26
    for quarter in range(1, 5):
        assert diagram(folder, quarter).lettering_faults() == []


@cache
def polar():
    return computed(2020, chapters=("satellites",), latitude=78.2, longitude=15.6)


def test_a_year_with_nothing_to_see_says_so():
    first = next(tracks(polar(), Formatter(year=2020, facts={"site": "here"})))
    assert len(polar()["jupiter-moon-nights"]) == len(polar()["jupiter-hours"]) == 0
    assert first.summary.startswith("No transit, shadow, occultation or eclipse can be seen")
    figure = read_back(*first.at_width(330))
    assert figure.lettering_faults() == []
    east, west = (next(each for each in figure.labels if each.text == side) for side in "EW")
    assert east.left < west.left


def test_a_classical_theory_refuses():
    with pytest.raises(AlmanacError, match=r"'satellites' needs a theory of Jupiter’s satellites"):
        computed(1850, chapters=("satellites",), theory="bessel")


def test_a_time_in_the_repeated_hour_has_a_dagger():
    """New York's clocks went back from 2:00 to 1:00 on 5 November 2023."""
    edition = computed(
        2023, chapters=("satellites",), latitude=40.7, longitude=-74, timezone="America/New_York"
    )
    lines = edition["jupiter-moon-nights"].where(date="2023-11-04", body="io")
    assert [text[:3] + text[5:] for text in lines["ends"][-2:]] == ["01:†", "01:†"]
    assert "dagger" in lines.views[0].notes[-1]


@cache
def coimbra():
    return computed(2027, chapters=("satellites",), place="Coimbra")


def test_a_transit_that_lasts_the_whole_evening_is_listed():
    line = coimbra()["jupiter-moon-nights"].where(
        date="2027-06-06", body="ganymede", phenomenon="transit"
    )
    assert [*line["begins"], *line["ends"]] == ["no", "no"]
    assert np.hypot(*on_the_sky("ganymede", line["jd_tt"])) < 1
    assert oracle.height_deg(coimbra(), "sun", line["jd_tt"], -6) == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("body", NAMES)
def test_no_spell_is_silent_on_a_satellite_that_is_before_or_behind_jupiter(body):
    hours, lines = coimbra()["jupiter-hours"], coimbra()["jupiter-moon-nights"].where(body=body)
    middle_jd = hours["jd_tt"] + hours["duration_h"] / 48
    is_on_disc = np.hypot(*on_the_sky(body, middle_jd)) < 0.93
    assert is_on_disc.any()
    for jd in middle_jd[is_on_disc]:
        assert abs(lines["jd_tt"] - jd).min() < 0.25
