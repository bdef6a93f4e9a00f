"""`almanac table --format ics`."""

from datetime import UTC, date, datetime

import pytest
from icalendar import Calendar
from support import command, refusal


def events_of(tmp_path, *arguments):
    command("table", *arguments, "-o", "events.ics", cwd=tmp_path)
    calendar = Calendar.from_ical((tmp_path / "events.ics").read_bytes())
    assert not calendar.errors
    assert len({str(each["uid"]) for each in calendar.events}) == len(calendar.events)
    return calendar.events


def test_each_phase_of_a_lunation_is_an_event(tmp_path):
    """The Moon was new at 18:21 UT on 8 April 2024, the day of the eclipse."""
    events = events_of(tmp_path, "moon-phases", 2024, "--place", "Hobart")
    (new,) = (each for each in events if each.start.date() == date(2024, 4, 8))
    assert new["summary"].startswith("New Moon")
    assert abs(new.start - datetime(2024, 4, 8, 18, 21, tzinfo=UTC)).total_seconds() < 31


def test_a_feast_lasts_all_day(tmp_path):
    events = events_of(tmp_path, "feasts", 2027)
    days = {(each.start, each.end) for each in events if "Easter" in each["summary"]}
    assert (date(2027, 3, 28), date(2027, 3, 29)) in days


def test_identifiers_follow_the_town_and_not_the_language_or_the_selection(tmp_path):
    def identifiers(*options):
        return {str(each["uid"]) for each in events_of(tmp_path, "meteor-showers", 2027, *options)}

    whole = identifiers("--place", "Hobart")
    assert identifiers("--place", "Hobart", "--language", "it", "--from", "08-01") < whole
    assert not identifiers("--place", "Coimbra") & whole


@pytest.mark.parametrize("name", ["sun", "nautical-days", "planets"])
def test_a_table_of_no_events_is_refused(tmp_path, name):
    assert "no list of events" in refusal("table", name, 2027, "-o", "a.ics", cwd=tmp_path)
    assert not (tmp_path / "a.ics").exists()
