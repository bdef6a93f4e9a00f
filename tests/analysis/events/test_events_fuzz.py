"""Any file gives a list of events or a message."""

from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from almanac.analysis.audit.events.dating import read_listing
from almanac.analysis.audit.events.observer import find_observer
from almanac.analysis.audit.events.request import Wanted
from almanac.analysis.audit.events.source import read_contents
from almanac.errors import AlmanacError
from almanac.reading import daily_grid
from almanac.reading.userfile import UserFile

SAMPLES = [
    "Location: W084 25, N33 46  Rise and Set for the Moon for 2007\nZone: 5h West of Greenwich\n"
    "       Jan.       Feb.\nDay Rise  Set  Rise  Set\n     h m  h m   h m  h m\n"
    "01  0743 1740  **** ****\n02       1741  0734 1809\n31  0735 1807\n",
    "2007\n,Jan,,Feb\nDay,Rise,Set,Rise,Set\n1,743,1740,734,1808\n",
    "Date;Sunrise (EST);Sunset;Zone\n2007-01-01;7:43 am;5:40 pm;EST\n",
    "1980\n   New Moon   First Quarter\nJan 17 21 19   Jan 24 13 58\n",
    "2003\nPerihelion  Jan 4 05  Equinoxes  Mar 21 01 00  Sept 23 10 47\n 04 12:00 Full Moon",
    "body,kind,jd_tt,time\nmoon,new-moon,2461413.35106,2027-01-07T20:24:23Z\n",
    "year,month,day,hour,minute,phase\n1980,1,2,9,2,Full Moon\n",
]
PIECES = st.sampled_from([*"0123456789 \n\t,;:.-+\"'/()hZ²٣", "Jan", "2020", "UTC+", "N", "pm", ""])
EDITS = st.lists(st.tuples(st.integers(0, 300), st.integers(0, 6), PIECES | st.text(max_size=2)))


@pytest.mark.filterwarnings("ignore::almanac.errors.AlmanacWarning")
@given(st.sampled_from(SAMPLES), EDITS)
def test_a_damaged_file_gives_events_or_a_message_that_names_it(text, edits):
    for start, length, piece in edits:
        start %= len(text) + 1
        text = text[:start] + piece + text[start + length :]
    path = Path("damaged.txt")
    file = UserFile(path, text.encode(errors="replace"), required=["date"])
    with suppress(AlmanacError):
        daily_grid.recognise(file)
    for table in ("rise-set", "phenomena"):
        try:
            contents = read_contents(file, Wanted(table))
            listing = read_listing(contents, None, [])
            find_observer(path, contents, listing, {}, 2007)
        except AlmanacError as error:
            outcome = str(error).startswith(str(path))
        else:
            outcome = all(
                2e6 < each.written_jd < 3e6 and each.step_s > 0 for each in listing.events
            )
        assert outcome
