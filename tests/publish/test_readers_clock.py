import re
from datetime import date, datetime

import pytest
from proofreader import check_book, check_site
from support import command, pdf_pages, refusal

from almanac.publish.formatter import Formatter
from almanac.publish.language import Language

AMERICAN = Language.of({"language": "en-US"})


@pytest.fixture(scope="module")
def american(built):
    return built("2027 --place Chicago --language en-US --chapters months,local,eclipses,observing")


def test_every_minute_reads_back_as_itself():
    formatter = Formatter(AMERICAN)
    for minute in range(1440):
        stored = f"{minute // 60:02}:{minute % 60:02}"
        printed = formatter.time_of_day(stored)
        assert not printed.startswith("0")
        assert f"{datetime.strptime(printed, '%I:%M %p'):%H:%M}" == stored


@pytest.mark.parametrize(
    ("settings", "has_12_hours", "first_weekday"),
    [
        ({"language": "en"}, False, 0),
        ({"language": "en-US"}, True, 6),
        ({"language": "en-US", "clock": "24", "week_start": "monday"}, False, 0),
        ({"language": "pt", "clock": "12", "week_start": "saturday"}, True, 5),
    ],
)
def test_the_options_override_the_language(settings, has_12_hours, first_weekday):
    language = Language.of(settings)
    assert (language.has_12_hours, language.week[0]) == (has_12_hours, first_weekday)


def test_american_dates_have_the_month_first():
    first, last = date(2027, 2, 9), date(2027, 2, 11)
    assert AMERICAN.day_and_month(first) == "Feb 9"
    assert AMERICAN.day_span(first, last) == "February 9–11, 2027"
    assert Language().day_span(first, last) == "9–11 February 2027"


def test_a_twelve_hour_edition_is_proofread(american):
    for report in check_site(american), check_book(american):
        assert report.faults == []
        assert report.counts["cells"] > 5000


def test_no_page_or_chart_keeps_24_hours(american):
    text = " ".join(pdf_pages(american / "almanac-2027.pdf"))
    assert "Central Time" in text
    assert re.search(r"\b6\spm", text)
    assert re.findall(r".{0,30}(?<![\d:])(?:0\d|1[3-9]|2\d):\d\d.{0,30}", text) == []


@pytest.mark.parametrize("table_format", ["text", "markdown", "html"])
@pytest.mark.parametrize(("clock", "sunset"), [(24, "16:30"), (12, "4:30 pm")])
def test_an_excerpt_writes_times_with_colons(american, table_format, clock, sunset):
    options = ("--clock", clock, "--format", table_format, "--columns", "date,sun_set")
    done = command("table", "local-days", "--edition", american, *options, check=True)
    assert re.search(r"\d+:\d\d( [ap]m)?(?=\s|<)", done.stdout.partition("Jan")[2])[0] == sunset


@pytest.mark.parametrize("name", ["nautical", "nautical-risings"])
def test_a_navigators_tables_keep_24_hours(nautical_folder, name):
    options = ("--edition", nautical_folder, "--from", "01-01", "--to", "01-01")
    twelve = command("table", name, *options, "--clock", 12, check=True).stdout
    assert twelve == command("table", name, *options, check=True).stdout


def test_no_excerpt_prints_a_key():
    assert "[" not in command("table", "increments", check=True).stdout
    feasts = command("table", "feasts", 2027, "--columns", "era_year,julian_year", check=True)
    assert "Year (1): The Jewish or Islamic year." in feasts.stdout


def test_a_wrong_clock_or_day_is_refused():
    assert "12 or 24" in refusal("table", "seasons", "--clock", 13)
    assert "sunday" in refusal("table", "seasons", "--week-start", "sundy")
