"""An edition's clocks and exact instants, worked out with none of the program's code."""

import json
import re
from bisect import bisect
from datetime import UTC, datetime, timedelta, timezone
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile
from zoneinfo import ZoneInfo

from babel.dates import get_timezone_location, get_timezone_name

RULES = Path(__file__).parents[2] / "almanac" / "settings" / "data" / "zones.zip"
J2000, J2000_JD = datetime(2000, 1, 1, 12, tzinfo=UTC), 2451545


def history(name):
    """Return a named zone, straight from the archive."""
    with ZipFile(RULES) as archive:
        member = json.loads(archive.read("index.json"))["names"][name]
        return ZoneInfo.from_file(BytesIO(archive.read(member)), name)


class SiteClock:
    def __init__(self, settings):
        self.name, self.year = settings["timezone"], settings["year"]
        self.mean_h = settings["longitude"] / 15
        if offset := re.fullmatch(r"UTC([+-])(\d\d):(\d\d)", self.name):
            ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3]))
            self.zone = timezone(ahead if offset[1] == "+" else -ahead)
        elif self.name == "LMT":
            self.zone = timezone(timedelta(hours=self.mean_h), "LMT")
        else:
            self.zone = history(self.name)

    def show(self, instant):
        """Return what the site's clocks read at an instant."""
        moment = instant.astimezone(self.zone)
        if moment.tzname() not in ("LMT", "-00"):
            return moment
        days = round((moment.utcoffset() / timedelta(hours=1) - self.mean_h) / 24)
        return instant.astimezone(timezone(timedelta(days, hours=self.mean_h), "LMT"))

    def title(self, say, locale):
        """Return what the pages should call the clocks."""
        ends = [datetime(self.year, 1, 2, tzinfo=UTC), datetime(self.year, 12, 30, tzinfo=UTC)]
        if self.name == "UTC":
            return say("UT")
        if all(self.show(end).tzname() == "LMT" for end in ends):
            return say("local mean time")
        if re.match(r"UTC[+-]|Etc/GMT[+-][1-9]", self.name):
            offset = f"{self.show(ends[0]):%z}".replace("-", "−")
            return f"UTC{offset[:3]}:{offset[3:]}"
        if self.name in ("Etc/UTC", "Etc/GMT", "GMT"):
            return say("UT")
        then, today = self._abbreviations(self.year), self._abbreviations(2025)
        if then - today or re.search(r"\d", "".join(today)):
            city = get_timezone_location(self.zone, locale, return_city=True)
            return locale.zone_formats["region"] % city
        variant = "standard" if len(today) == 1 else "generic"
        return get_timezone_name(self.zone, locale=locale, zone_variant=variant)

    def _abbreviations(self, year):
        days = datetime(year, 1, 1, 12), datetime(year, 7, 1, 12), datetime(year, 12, 31, 12)
        return {self.zone.tzname(day) for day in days}


def with_exact_times(row, names, delta_t):
    """Return a CSV row with the named times as their Julian dates give them.

    `delta_t` lists (Julian date, seconds) for each day.
    """
    exact = {}
    for name in names:
        jd_tt, jd_ut1 = (row.get(name.removesuffix("time") + end) for end in ("jd_tt", "jd_ut1"))
        if jd_tt and jd_ut1:
            instant = J2000 + timedelta(float(jd_ut1) - J2000_JD)
        elif jd_tt and delta_t:
            instant = J2000 + timedelta(float(jd_tt) - J2000_JD, -_at(float(jd_tt), delta_t))
        else:
            continue
        # A test may plant another time in the file, and expects that to be read.
        if row[name] and abs(instant - datetime.fromisoformat(row[name])).total_seconds() < 1:
            exact[name] = instant.isoformat()
    return row | exact


def _at(jd, pairs):
    after = min(max(bisect(pairs, (jd,)), 1), len(pairs) - 1)
    (first_jd, first), (second_jd, second) = pairs[after - 1 : after + 1]
    return first + (second - first) * (jd - first_jd) / (second_jd - first_jd)
