"""The months' days and events against ERFA, and their pages against the tables."""

import re
from ctypes import c_uint
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from zoneinfo import ZoneInfo

import erfa
import icalendar
import numpy as np
import oracle
import pytest
from canvas_pages import PAGE_PT, page_of
from fontTools.pens.statisticsPen import StatisticsPen
from fontTools.svgLib.path import parse_path
from proofreader import check_book, check_site
from proofreader.months import check_book_months, check_site_months
from proofreader.pdf import read_pdf
from proofreader.report import Report
from proofreader.stored import Edition
from proofreader.wording import Wording
from pypdfium2.raw import FPDFPageObj_GetFillColor
from support import Page, computed, pdf_pages, refusal

import almanac
from almanac.contents.arranging import arrange
from almanac.errors import AlmanacError
from almanac.publish.book.batches import BatchPlanner
from almanac.publish.book.canvas import Canvas
from almanac.publish.book.style import STYLESHEETS, book_style
from almanac.publish.book.typesetting import Typesetter
from almanac.publish.templates import Templates

STARS = {
    "alcyone": 17702, "aldebaran": 21421, "pollux": 37826, "regulus": 49669, "spica": 65474,
    "antares": 80763,
}  # fmt: skip


@pytest.fixture(scope="module")
def tromso(yearbook):
    return almanac.load(yearbook)


@pytest.fixture(scope="module")
def hobart():
    return computed(2027, place="Hobart", contents="month-pages", paper="a5")


@pytest.fixture(params=["tromso", "hobart"])
def site(request):
    return request.getfixturevalue(request.param)


@cache
def months(edition):
    return [block for block in arrange(edition).parts[0].blocks if block.id.startswith("month-")]


def jd_tt_of(edition, day, time):
    moment = datetime.fromisoformat(f"{day}T{time}").replace(tzinfo=zone_of(edition))
    jd_ut1 = moment.timestamp() / 86400 + 2440587.5
    return jd_ut1 + oracle.delta_t_s(edition, jd_ut1) / 86400


def zone_of(edition):
    return ZoneInfo(edition.settings["timezone"])


def horizontal_deg(edition, body, jd):
    """The azimuth and the altitude of a body's centre."""
    jd = np.array([jd])
    if body not in STARS:
        limb_deg = np.degrees(1737.4 / oracle.AU_KM / oracle.distance_au("moon", jd))
        altitude_deg = oracle.height_deg(edition, body, jd, limb_deg * (body == "moon"))
        return np.array([oracle.azimuth_deg(edition, body, jd)[0], altitude_deg[0]])
    ra_deg, dec_deg = oracle.star_apparent_deg(oracle.star_at_2000([STARS[body]]), jd)
    sidereal_deg = oracle.sidereal_deg(jd, oracle.delta_t_s(edition, jd))
    angles_deg = sidereal_deg + edition.settings["longitude"] - ra_deg, dec_deg
    latitude = np.radians(edition.settings["latitude"])
    return np.degrees(erfa.hd2ae(*np.radians(angles_deg), latitude)).ravel()


def rows_of(table):
    return [{name: table[name][row] for name in table.data} for row in range(len(table))]


@pytest.mark.parametrize(("body", "horizon_deg"), [("sun", -50 / 60), ("moon", -34 / 60)])
def test_each_rising_and_setting_is_within_its_printed_minute(site, body, horizon_deg):
    days = site["month-days"]
    for kind, sign in (("rise", 1), ("set", -1)):
        pairs = zip(days["date"], days[f"{body}_{kind}"], strict=True)
        jd = np.array([jd_tt_of(site, day, time) for day, time in pairs if ":" in time][::9])
        assert len(jd) > 15
        before, after = (
            oracle.height_deg(site, body, jd + seconds / 86400, horizon_deg)
            for seconds in (-31, 31)
        )
        assert (sign * before < 0).all()
        assert (sign * after > 0).all()


@pytest.mark.parametrize("day", ["2027-01-12", "2027-03-27", "2027-04-03", "2027-12-20"])
def test_the_hours_of_darkness(site, day):
    """The middle two nights hold a change of the clocks, one in each town."""
    dates = np.datetime64(day) + np.array([0, 1], "timedelta64[D]")
    start_jd, stop_jd = (jd_tt_of(site, each, "12:00") for each in dates)
    hourly_jd, minutes_jd = (
        np.linspace(start_jd, stop_jd, 73),
        np.arange(start_jd, stop_jd, 1 / 1440),
    )
    sun_deg, moon_deg = (
        np.interp(minutes_jd, hourly_jd, oracle.height_deg(site, body, hourly_jd, limit_deg))
        for body, limit_deg in (("sun", -18), ("moon", -34 / 60))
    )
    row = site["month-days"].where(date=day, line=1)
    assert row["darkness_h"][0] == pytest.approx((sun_deg < 0).sum() / 60, abs=0.06)
    is_moonless = (sun_deg < 0) & (moon_deg < 0)
    assert row["moonless_h"][0] == pytest.approx(is_moonless.sum() / 60, abs=0.06)


def test_the_phases_and_the_clocks_are_on_their_dates(hobart):
    days = hobart["month-days"]
    for quarter, kind in enumerate(("new-moon", "first-quarter", "full-moon", "last-quarter")):
        rows = days.where(phase=kind)
        assert len(rows) in (12, 13)
        times = zip(rows["date"], rows["phase_at"], strict=True)
        jd = np.array([jd_tt_of(hobart, *each) for each in times])
        lead_deg = oracle.ecliptic_deg("moon", jd)[0] - oracle.ecliptic_deg("sun", jd)[0]
        assert abs(oracle.wrap(lead_deg - 90 * quarter)).max() < 0.006
    # Tasmania changes its clocks on the first Sundays of April and October.
    changes = days.where(note=("clocks-back", "clocks-forward"))
    assert [(str(r["date"]), r["note"], r["note_at"]) for r in rows_of(changes)] == [
        ("2027-04-04", "clocks-back", "02:00"),
        ("2027-10-03", "clocks-forward", "03:00"),
    ]


@pytest.mark.parametrize(("town", "waxing_side"), [("tromso", 1), ("hobart", -1)])
def test_the_lit_side_flips_with_the_hemisphere(request, town, waxing_side):
    """The Moon is new on 8 March 2027, so it wanes on the 4th and waxes on the 12th."""
    edition = request.getfixturevalue(town)
    page = grid_page(months(edition)[2])
    text = page.get_textpage()
    # A cell draws its whole Moon, and then the lit part.
    moons = [
        each for each in page.get_objects() if fill_of(each) in ((57, 65, 79), (253, 246, 220))
    ]
    for day, side in ((4, -waxing_side), (12, waxing_side)):
        left, bottom, right, top = moons[2 * day - 2].get_bounds()
        assert text.get_text_bounded(left - 35, bottom, left, top).strip() == str(day)
        crop = left, bottom, PAGE_PT - right, PAGE_PT - top
        colours = np.array(page.render(scale=20, crop=crop).to_pil().convert("RGB"), int)
        is_lit = (colours[..., 0] > 155) & (colours[..., 0] - colours[..., 2] > 5)
        radius = 20 * ((right - left) / 2 - 0.35)
        assert side * (is_lit.nonzero()[1].mean() - is_lit.shape[1] / 2) > radius / 2
        fraction = lit_fraction(edition, f"2027-03-{day:02}")
        assert is_lit.sum() / (np.pi * radius**2) == pytest.approx(fraction, abs=0.01)


def grid_page(month):
    canvas = Canvas()
    month.figures[0].draw(canvas, 0, 350, 300)
    return page_of(canvas)


def fill_of(shape):
    channels = [c_uint() for _ in "RGBA"]
    FPDFPageObj_GetFillColor(shape, *channels)
    return tuple(channel.value for channel in channels[:3])


def lit_fraction(edition, day):
    jd = np.array([jd_tt_of(edition, day, "12:00")])
    return (1 - np.cos(np.radians(oracle.elongation_deg("moon", jd)[0]))) / 2


def test_each_weekday_has_rise_on_its_left_and_set_on_its_right(hobart):
    text = grid_page(months(hobart)[2]).get_textpage()
    heads = list(re.finditer("rise|set", text.get_text_range()))
    heads.sort(key=lambda head: text.get_charbox(head.start())[0])
    assert [head[0] for head in heads] == ["rise", "set"] * 7


def test_the_sites_moon_is_lit_from_the_same_side(yearbook, tromso):
    """Two crescents and two gibbous Moons: it is new on 8 March 2027, and full on the 22nd."""
    paths = [tag["d"] for name, tag in Page(yearbook / "month-03.html").tags if name == "path"]
    for day, side in ((4, -1), (12, 1), (18, 1), (27, -1)):
        lit_part = StatisticsPen()
        parse_path(paths[day - 1], lit_part)
        fraction = lit_fraction(tromso, f"2027-03-{day:02}")
        assert abs(lit_part.area) / np.pi == pytest.approx(fraction, abs=0.01)
        # The centroid of a disc's lit part is 8 (1 − fraction) / 3π from its centre.
        assert lit_part.meanX == pytest.approx(side * 8 * (1 - fraction) / (3 * np.pi), abs=0.01)


def test_each_approach_is_as_its_sentence_says(site):
    events = [row for row in rows_of(site["month-events"]) if "-near" in row["event"]]
    assert len(events) > 15
    for row in events:
        jd = jd_tt_of(site, row["date"], row["at"])
        first, second = (horizontal_deg(site, row[name], jd) for name in ("body", "other"))
        assert oracle.apart_arcsec(first, second) / 3600 == pytest.approx(
            row["separation_deg"], abs=0.02
        )
        assert first == pytest.approx([row["azimuth_deg"], row["altitude_deg"]], abs=0.02)
        assert min(first[1], second[1]) > 4.98
        assert horizontal_deg(site, "sun", jd)[1] < -(6.99 + row["magnitude"])
        point = ["n", "ne", "e", "se", "s", "sw", "w", "nw"].index(row["direction"])
        assert abs(oracle.wrap(first[0] - 45 * point)) < 22.52


def test_no_close_pass_of_the_moon_by_jupiter_is_missed(hobart):
    hours_jd = oracle.jd_of("2027-01-02") + np.arange(0, 180, 0.25)
    near_jd = hours_jd[oracle.elongation_deg("moon", hours_jd, "jupiter") < 4.5]
    seen_jd = near_jd[
        (oracle.height_deg(hobart, "sun", near_jd, -6) < 0)
        & (oracle.height_deg(hobart, "jupiter", near_jd, 11) > 0)
    ]
    listed_jd = hobart["month-events"].where(body="moon", other="jupiter")["jd_tt"]
    assert len(seen_jd) >= 3
    assert (abs(seen_jd[:, None] - listed_jd).min(axis=1) < 1).all()


def test_events_are_ranked_within_their_months(site):
    events = site["month-events"]
    for month in set(events["month"]):
        own = events.where(month=month)
        assert own["rank"].tolist() == list(range(1, len(own) + 1))
        assert {(day.year, day.month) for day in own["date"].tolist()} == {(2027, month)}


def test_the_best_comes_first(hobart):
    """Jupiter's opposition of 10–11 February outranks two occultations by day."""
    best = rows_of(hobart["month-events"].where(rank=1))
    assert (best[1]["event"], best[1]["body"]) == ("opposition", "jupiter")
    assert (best[2]["event"], best[2]["other"]) == ("occultation", "jupiter")
    # The Geminids of 2027 fall at full Moon.
    assert (best[11]["other"], best[11]["remark"]) == ("Geminids", "moonlit")
    # A zenithal rate of 150, from a radiant at most 15° high, gives 39 an hour or a few less.
    assert best[11]["rate_per_h"] in (30, 40)
    assert len(hobart["month-events"].where(month=3, other="jupiter")) == 1


def test_an_eclipse_leads_its_month_with_a_warning():
    """On 2 August 2027 the eclipse is greatest at 10:07 UT, a little to the east of Luxor."""
    edition = computed(2027, place="Luxor", contents="month-pages")
    first = months(edition)[7].content.events[0]
    assert first.date == date(2027, 8, 2)
    assert first.text.startswith("Total eclipse of the Sun at 13:05. Look nearly overhead.")
    assert first.text.endswith("Never look without a solar filter.")


def test_nothing_is_seen_under_the_midnight_sun(tromso, yearbook):
    assert not len(tromso["month-events"].where(month=6))
    june = Page(yearbook / "month-06.html").text
    assert june.count("não escurece") == 30
    assert "não se vê daqui nenhum eclipse" in june
    assert Page(yearbook / "month-12.html").text.count("Sol não nasce") == 31


def test_the_yearbook_is_proofread(yearbook):
    book, site = check_book(yearbook), check_site(yearbook)
    assert book.faults + site.faults == []
    assert 40 <= book.counts["pages"] <= 96
    assert book.counts["days of the months"] == site.counts["days of the months"] == 365
    assert 40 < book.counts["events"] <= site.counts["events"]
    text = " ".join(pdf_pages(yearbook / "almanac-2027.pdf"))
    assert "Anuário do Observador: Tromsø" in text
    assert not re.search(r"\b(the|and|Moon)\b|[{}]", text)


@pytest.mark.parametrize(
    ("table", "column", "wrong"),
    [
        ("month-days", "moon_set", "09:09"),
        ("month-days", "moonless_h", "1.5"),
        ("month-days", "dawn", "09:09"),
        ("month-events", "altitude_deg", "1"),
    ],
)
def test_the_proofreader_sees_a_wrong_cell(yearbook, table, column, wrong):
    edition, in_book, on_site = Edition(yearbook), Report(), Report()
    edition.tables[table].rows[0][column] = wrong
    check_book_months(edition, Wording(edition), book_pages(yearbook), in_book)
    check_site_months(edition, Wording(edition), yearbook, on_site)
    assert len(in_book.faults) == len(on_site.faults) == 1


@cache
def book_pages(folder):
    return read_pdf(folder / "almanac-2027.pdf")[0][:32]


def pages_of(edition, month):
    """Return the book's pages for one month alone."""
    document = arrange(edition)
    templates = Templates(document.language, {"document": document, **document.context})
    assets = templates.assets(*STYLESHEETS)
    planner = BatchPlanner(templates, Typesetter(book_style("a5", assets), assets), False)
    _, batch = planner.batches(replace(document.parts[0], blocks=(month,)))
    return batch.make()


def test_a_crowded_month_keeps_to_two_pages(hobart):
    month = months(hobart)[7]
    crowded = month.content._replace(events=5 * month.content.events)
    left, _ = pages_of(hobart, replace(month, content=crowded))
    fitted = [name for layer in left.layers for name in layer.typeset.boxes if ":event-" in name]
    assert 3 <= len(fitted) < 15

    wordy = month.content._replace(planets=5 * month.content.planets)
    with pytest.raises(AlmanacError, match=r"August 2027.*does not fit on two pages"):
        pages_of(hobart, replace(month, content=wordy))


def test_the_tables_behind_the_events_are_not_stored_unasked(hobart):
    assert "month-events" in hobart
    assert "occultations" not in hobart


def test_a_classical_theory_refuses_the_months(tmp_path):
    message = refusal("build", 2027, "--chapters", "months", "--theory", "bessel", cwd=tmp_path)
    assert "'months' needs the Moon" in message


def test_a_near_graze_is_not_promised(hobart):
    """On 28 March Antares gets less than 30″ inside the Moon's limb."""
    (text,) = (e.text for e in months(hobart)[2].content.events if e.date == date(2027, 3, 28))
    assert "skims the Moon’s edge, and may be hidden from about 01:11 to 01:28." in text
    jd = jd_tt_of(hobart, "2027-03-28", "01:20")
    places = (horizontal_deg(hobart, body, jd) for body in ("moon", "antares"))
    radius_deg = np.degrees(1737.4 / oracle.AU_KM / oracle.distance_au("moon", np.array([jd])))
    assert oracle.apart_arcsec(*places) == pytest.approx(3600 * radius_deg[0], abs=40)


@pytest.fixture(scope="module")
def coimbra():
    return computed(2027, place="Coimbra", contents="month-pages")


def test_the_pleiades_are_timed_by_all_their_occultations(coimbra):
    """18 Tauri goes first and 22 Tauri last. Only Taygeta, between them, is a bright star."""
    (event,) = (e for e in months(coimbra)[2].content.events if e.date == date(2027, 3, 13))
    assert event.text.startswith("The Moon crosses the Pleiades, hiding stars from 22:37 to 22:55.")
    # A waning Moon's dark limb trails, so only the reappearances are worth watching.
    assert len(coimbra["month-events"].where(date="2027-08-25", event="pleiades-uncovered")) == 1


def test_a_partial_eclipse_says_what_its_percentage_is_of(coimbra):
    assert "with 87% of its area hidden at 09:46." in months(coimbra)[7].content.events[0].text


def test_a_partial_eclipse_never_reads_as_total():
    """This part of San Antonio was just outside the path of 8 April 2024."""
    events = almanac.table("month-events", 2024, latitude=29.42, longitude=-98.49)
    assert events.where(event="partial-sun")["hidden_fraction"].tolist() == [0.99]


def test_dusk_and_dawn_are_those_of_the_night_that_begins_on_the_date(site):
    rows = [row for row in rows_of(site["month-days"].where(line=1)) if row["dusk"] != "none"]
    assert len(rows) > 150
    for row in rows[::23]:
        for name, sign in (("dusk", -1), ("dawn", 1)):
            day = row["date"] + np.timedelta64(int(row[name] < "12:00"), "D")
            jd = jd_tt_of(site, day, row[name]) + np.array([-31, 31]) / 86400
            assert np.sign(oracle.height_deg(site, "sun", jd, -18)).tolist() == [-sign, sign]


def test_each_night_has_its_own_planets(hobart):
    rows = [row for row in rows_of(hobart["planet-nights"]) if row["date"].item().day == 3]
    assert len(rows) > 50
    for row in rows[::5]:
        ends = np.array([row["start_time"], row["end_time"]]).astype("M8[s]").astype(float)
        jd = ends / 86400 + 2440587.5
        jd = np.append(jd, jd + np.array([-5, 5]) / 1440) + oracle.delta_t_s(hobart, jd[0]) / 86400
        high_deg = oracle.height_deg(hobart, row["body"], jd, 10 if row["magnitude"] > 5 else 5)
        dark_deg = -oracle.height_deg(hobart, "sun", jd, -7 - row["magnitude"])
        margins_deg = np.minimum(high_deg, dark_deg)
        assert margins_deg[:2].min() > -0.02
        assert margins_deg[2:].max() < 0.02
        assert 0 < jd[0] - jd_tt_of(hobart, row["date"], "12:00") < 1


def test_the_morning_chart_has_the_sidereal_time_of_its_hour(hobart):
    for number, month in enumerate(months(hobart), 1):
        page_id, advice = month.content.morning
        time = re.search(r"\d\d:\d\d", advice)[0]
        jd = np.array([jd_tt_of(hobart, f"2027-{number:02}-16", time)])
        sidereal_deg = oracle.sidereal_deg(jd, oracle.delta_t_s(hobart, jd))
        chart = hobart["sky-charts"].where(month=int(page_id[-2:]))
        apart_deg = sidereal_deg + hobart.settings["longitude"] - chart["sidereal_time_deg"]
        assert abs(oracle.wrap(apart_deg)) < 0.3
        assert oracle.height_deg(hobart, "sun", jd, -17.8) < 0


def calendar_of(edition):
    return icalendar.Calendar.from_ical(arrange(edition).extra_files["almanac-2027.ics"]).events


def test_the_calendar_file_has_what_the_site_sees_for_as_long_as_it_is_seen(coimbra):
    events = calendar_of(coimbra)
    assert len(events) == len(coimbra["month-events"])
    (eclipse,) = (each for each in events if "eclipse of the Sun" in each["summary"])
    assert "Never look without a solar filter." in eclipse["description"]
    (perseids,) = (each for each in events if "Perseids" in each["summary"])

    def ends_jd(event):
        jd = np.array([event.start.timestamp(), event.end.timestamp()]) / 86400 + 2440587.5
        return jd + oracle.delta_t_s(coimbra, jd) / 86400

    # At the contacts the centres are two radii apart. The Moon is near perigee, and the Sun far.
    for jd in ends_jd(eclipse):
        places = (horizontal_deg(coimbra, body, jd) for body in ("sun", "moon"))
        assert oracle.apart_arcsec(*places) == pytest.approx(946 + 1012, abs=10)
    # The radiant is up all night, so the watch is bounded by the Sun, to a quarter of an hour.
    assert oracle.height_deg(coimbra, "sun", ends_jd(perseids), -13.5) == pytest.approx(
        [0, 0], abs=1.5
    )
    assert 6 < perseids.duration.total_seconds() / 3600 < 9


def test_two_towns_share_no_identifier(coimbra, hobart):
    identifiers = [str(event["uid"]) for town in (coimbra, hobart) for event in calendar_of(town)]
    assert len(set(identifiers)) == len(identifiers)


def test_the_front_page_links_to_the_calendar_file(yearbook):
    assert 'href="almanac-2027.ics"' in (yearbook / "index.html").read_text("utf-8")
    assert "Gemínidas" in (yearbook / "almanac-2027.ics").read_text("utf-8")


def test_a_shower_before_dawn_is_marked_on_its_eve_and_an_unnoticed_eclipse_is_not(coimbra):
    days = {day.date.day: day for week in months(coimbra)[7].content.weeks for day in week if day}
    marks = {day: [mark.name for mark in days[day].marks] for day in (2, 12, 13, 16, 17)}
    assert marks == {2: ["Eclipse"], 12: ["Perseids"], 13: ["Perseids"], 16: [], 17: []}
    assert days[12].marks[0].time.startswith("Fri")


def test_an_older_edition_is_printed_without_what_it_lacks(hobart):
    def older(table):
        kept = [each for each in table.columns if each.name not in lacked.get(table.name, ())]
        names = [each.name for each in kept]
        views = [
            replace(view, columns=" ".join(name for name in view.columns.split() if name in names))
            for view in table.views
        ]
        data = {name: table[name] for name in names}
        return replace(table, columns=tuple(kept), views=tuple(views), data=data)

    lacked = {"month-days": ("dusk", "dawn"), "month-events": ("start_time", "end_time")}
    tables = {name: hobart[name] for name in hobart.tables if name != "planet-nights"}
    edition = replace(hobart, tables=tables | {name: older(hobart[name]) for name in lacked})
    (chapter,) = edition.chapters
    entries = tuple(entry for entry in chapter.entries if entry.name != "planet-nights")
    edition = replace(edition, chapters=(replace(chapter, entries=entries),))
    march = months(edition)[2].content
    assert (march.has_nights(), march.has_planets_by_night, march.morning) == (False, False, None)
    assert len(calendar_of(edition)) == len(hobart["month-events"])
