"""Holds the months' calendars, events and planets against the CSV files, in book and site."""

from calendar import Calendar
from datetime import date

from proofreader.markup import has_class, read_page, text_of
from proofreader.panels import find_titles
from proofreader.stored import grouped
from proofreader.words import lines_of, squash, squashed

ALL_DAY = {"above": "up all day", "below": "down all day"}
SHORT_PHASES = {
    "new-moon": "New",
    "first-quarter": "1st qtr",
    "full-moon": "Full",
    "last-quarter": "3rd qtr",
}
NIGHT_KEY = "*Night* gives the dusk and dawn of that night."
FEWEST_EVENTS_IN_THE_BOOK = 3
SPAN = "start_time", "end_time"


class Month:
    """What a month's pages ought to say. All its text is squashed."""

    def __init__(self, edition, wording, number):
        self.wording, self.number, self.tables = wording, number, edition.tables
        self.title = f"{wording.months[number - 1]} {wording.year}"
        self.weeks = Calendar(wording.first_weekday).monthdayscalendar(wording.year, number)
        by_date = grouped(self.tables["month-days"].rows, "date")
        days = {date.fromisoformat(text): rows for text, rows in by_date.items()}
        self.days = {day.day: rows for day, rows in days.items() if day.month == number}

    def rows(self, name):
        return [row for row in self.tables[name].rows if int(row["month"]) == self.number]

    def passages(self, day, body):
        """Return the texts of the risings and of the settings, or else one text for the day."""
        rows = self.days[day]
        if (sign := rows[0][f"{body}_rise"]) in ALL_DAY:
            return squash(self.wording.say(ALL_DAY[sign]))
        columns = f"{body}_rise", f"{body}_set"
        return [[self.short_time(row[name]) for row in rows if row[name]] for name in columns]

    def short_time(self, text):
        """Return a stored time as a calendar's cell has it: `18:35`, or `6:35p`."""
        return squash(self.wording.time(text)).removesuffix("m").replace("none", "–")

    def darkness(self, day):
        row = self.days[day][0]
        if not float(row["darkness_h"]):
            return squash(self.wording.say("never dark"))
        moonless, dark = (
            f"{float(row[name]):.1f}".replace(".", self.wording.point)
            for name in ("moonless_h", "darkness_h")
        )
        return squash(self.wording.say("{moonless} of {dark} h", moonless=moonless, dark=dark))

    def phase(self, day):
        """Return the row that has the day's principal phase, if one does."""
        return next((row for row in self.days[day] if row["phase"]), None)

    def club_titles(self, day):
        """Return the titles of the club's events on a day."""
        if "club-events" not in self.tables or day not in self.days:
            return []
        today, rows = self.days[day][0]["date"], self.tables["club-events"].rows
        return [r["title"] for r in rows if r["date"] <= today <= (r["end_date"] or r["date"])]

    def night(self, day):
        """Return the dusk and dawn, or nothing for an edition without them."""
        row = self.days[day][0]
        times = (self.short_time(row[name]).strip("–") for name in ("dusk", "dawn") if name in row)
        return "–".join(times)

    def marks(self, day):
        """Return the name and time of each eclipse, transit and shower on a day."""
        marks, table = [], self.tables["month-events"]
        for row in (row for row in table.rows if day in self.days and row["remark"] != "unnoticed"):
            kind = row["event"].partition("-")[0]
            if kind in ("total", "annular", "partial", "penumbral"):
                name = self.wording.say("Eclipse")
            elif kind == "transit":
                name = self.wording.say(
                    "{body} transit", body=self.wording.value(table, row, "body")
                )
            else:
                name = self.wording.value(table, row, "other") if row["rate_per_h"] else ""
            own, time = date.fromisoformat(row["date"]), self.short_time(row["at"])
            days_ahead = (own - date(self.wording.year, self.number, day)).days
            is_tonight = row["at"] < "12:00" and (row["rate_per_h"] or row["body"] == "moon")
            if name and days_ahead == 0:
                marks.append((squash(name), time))
            elif name and days_ahead == 1 and is_tonight:
                marks.append(
                    (squash(name), squash(self.wording.short_weekdays[own.weekday()]) + time)
                )
        return marks

    def planets(self, day):
        """Return each planet that is seen in a night, with its hours."""
        if not (table := self.tables.get("planet-nights")):
            return []
        texts = []
        for row in (row for row in table.rows if row["date"] == self.days[day][0]["date"]):
            ends = (self.wording.local(row[end], table.fields[end]) for end in SPAN)
            times = [self.short_time(f"{end:%H:%M}") for end in dict.fromkeys(ends)]
            hours = self.wording.say("up all day") if times[1:] == times[:1] else "–".join(times)
            texts.append(squash(self.wording.value(table, row, "body") + hours))
        return texts

    def events(self, count=None):
        """Return the `count` best events, or all, in order of date."""
        texts, table = [], self.tables["month-events"]
        ranked = sorted(self.rows("month-events"), key=lambda row: int(row["rank"]))
        for row in sorted(ranked[:count], key=lambda row: row["time"]):
            day = date.fromisoformat(row["date"])
            words = [self.wording.value(table, row, name) for name in ("event", "look", "remark")]
            texts.append(squash(f"{self.wording.short_weekdays[day.weekday()]}{day.day}"))
            texts[-1] += squash("".join(words))
        return texts

    def check_notes(self, text, where, report):
        table = self.tables["month-days"]
        for row in (row for rows in self.days.values() for row in rows if row["note"]):
            note = self.wording.value(table, row, "note")
            if (
                squash(self.wording.time(row["note_at"]))
                not in text.partition(squash(note))[2][:40]
            ):
                report.fault(where, f"“{note}” is not given for {row['note_at']}")

    def check_planets(self, text, where, report):
        """Check that each planet has a line, with its magnitude and best time if it is seen."""
        table = self.tables["planet-visibility"]
        for row in reversed(self.rows("planet-visibility")):
            name = self.wording.value(table, row, "body")
            text, found, line = text.rpartition(f"{name}.")
            wanted = []
            if row["visibility"] != "none":
                best = self.wording.local(row["time"], table.fields["time"])
                magnitude = self.wording.value(table, row, "magnitude")
                wanted = [squash(magnitude), squash(self.wording.time(f"{best:%H:%M}"))]
            report.counts["planets' lines"] += 1
            if not found or not all(each in line for each in wanted):
                report.fault(where, f"the line on {name} is missing, or lacks one of {wanted}")


def months_of(edition, wording):
    if not edition.prints_pages("months", "month-pages"):
        return []
    return [Month(edition, wording, number) for number in edition.month_numbers()]


def check_book_months(edition, wording, pages, report):
    """Check the months among the pages of their chapter, and return each title with its page."""
    starts = []
    for month in months_of(edition, wording):
        titled = (page for page in pages if any(find_titles(page, {squash(month.title)})))
        left = next((page for page in titled if _weekday_line(page, wording)), None)
        if not left:
            report.fault(f"“{month.title}”", "the month has no calendar")
            continue
        where = f"page {left.number}, “{month.title}”"
        follows = starts and not edition.opens_run_of_months(month.number)
        if left.number % 2 or (follows and left.number != starts[-1][1] + 2):
            report.fault(where, "the month does not take the next two facing pages")
        starts.append((month.title, left.number))
        _check_grid(month, left, where, report)
        month.check_notes(left.text, where, report)
        _check_fitted_events(month, left.text, where, report)
        right = [page for page in pages if page.number == left.number + 1]
        month.check_planets("".join(page.text for page in right), where, report)
    return starts


def _weekday_line(page, wording):
    week = list(Calendar(wording.first_weekday).iterweekdays())
    spellings = wording.weekdays, wording.short_weekdays
    heads = [squash("".join(names[day] for day in week)) for names in spellings]
    return next((line for line in page.lines if squashed(line) in heads and len(line) == 7), None)


def _check_grid(month, page, where, report):
    """The weekdays' names mark out the columns, and the label of the darkness ends each week."""
    head = _weekday_line(page, month.wording)
    centres = [(word.left + word.right) / 2 for word in head]
    half = (centres[-1] - centres[0]) / 12
    label = month.wording.say("Dark")
    feet = [w.baseline for w in page.words if w.text == label and w.right < centres[0] - half]
    # A crowded small page has no room for dusk and dawn, and then its key does not name them.
    has_nights = squash(month.wording.say(NIGHT_KEY)).replace("*", "") in page.text
    edges = [head[0].baseline + 1.5 * head[0].size, *(each + 1 for each in sorted(feet))]
    for number, week in enumerate(month.weeks[: len(feet)], 1):
        # Eclipses and showers take one more line under the darkness, and so do the club's events.
        for _ in range(max(bool(month.marks(day)) + bool(month.club_titles(day)) for day in week)):
            edges[number] = 1 + min(w.baseline for w in page.words if w.baseline > edges[number])
    for week, top, bottom in zip(month.weeks, edges, edges[1:], strict=False):
        words = [word for word in page.words if top < word.baseline < bottom]
        for day, centre in zip(week, centres, strict=True):
            own = [word for word in words if abs((word.left + word.right) / 2 - centre) < half]
            found = _read_cell(own, centre) if own else None
            wanted = _book_cell(month, day, has_nights) if day in month.days else None
            bands = [name for name, _ in month.marks(day)], month.club_titles(day)
            for titles in filter(None, bands if found and wanted else ()):
                printed = found[1][min(len(wanted[1]), len(found[1]) - 1)]
                wanted[1].append(_band_label(titles, str(printed)))
            _compare(found, wanted, day, where, report)
    if len(feet) < len(month.weeks):
        report.fault(where, "the calendar lacks a week")


def _band_label(titles, printed):
    """Return a day's first title and how many more it has, cut short where the printed one is."""
    start, ellipsis, _ = printed.partition("…")
    title = squash(titles[0])[: len(start) if ellipsis else None] + ellipsis
    return title + (f"+{len(titles) - 1}" if titles[1:] else "")


def _read_cell(words, centre):
    """Return the day's number, and each other line. Times are split at the cell's middle."""
    number = max(words, key=lambda word: word.size)
    lines = []
    for line in lines_of([word for word in words if word is not number]):
        is_passage = line[0].baseline > number.baseline + 0.6 * number.size
        is_pair = len(line) > 1 or not line[0].left < centre < line[0].right
        if is_passage and is_pair and all(":" in word.text or word.text == "–" for word in line):
            left = squashed(word for word in line if word.left < centre)
            lines.append((left, squashed(word for word in line if word.left >= centre)))
        else:
            lines.append(squashed(line))
    return number.text, lines


def _book_cell(month, day, has_nights):
    lines = []
    if row := month.phase(day):
        name = month.wording.say(SHORT_PHASES[row["phase"]])
        lines += [squash(name), month.short_time(row["phase_at"])]
    for body in ("sun", "moon"):
        passages = month.passages(day, body)
        if isinstance(passages, str):
            lines.append(passages)
            continue
        for at in range(max(map(len, passages))):
            lines.append(tuple("".join(times[at : at + 1]) for times in passages))
    return str(day), [*lines, *[month.night(day)] * has_nights, month.darkness(day)]


def _check_fitted_events(month, text, where, report):
    events = month.events()
    printed = text.partition(squash(month.wording.say("What to see, with the best in bold")))[2]
    allowed = ["".join(month.events(count + 1)) for count in range(len(events))]
    if printed in allowed[min(FEWEST_EVENTS_IN_THE_BOOK, len(events)) - 1 :]:
        report.counts["events"] += allowed.index(printed) + 1
    elif events or not printed:
        report.fault(where, "the events are not the best of the month’s, in order of date")


def check_site_months(edition, wording, folder, report):
    for month in months_of(edition, wording):
        name = f"month-{month.number:02}.html"
        if not (folder / name).exists():
            report.fault(name, "the month has no page")
            continue
        page = read_page(folder / name)
        cells = page.xpath("//table[@class='month']/tbody/tr/td")
        days = [day for week in month.weeks for day in week]
        if len(cells) != len(days) or not page.xpath("//table[@class='month']/caption"):
            report.fault(name, "the calendar lacks a cell, or its caption")
        for day, cell in zip(days, cells, strict=False):
            wanted = _site_cell(month, day) if day in month.days else None
            _compare(_read_site_cell(cell) if len(cell) else None, wanted, day, name, report)
        events = [squash(text_of(each)) for each in page.xpath("//ol[@class='events']/li")]
        report.counts["events"] += len(events)
        if events != month.events():
            report.fault(name, "the events are not the month’s, in order of date")
        elif [squash(text_of(each)) for each in page.xpath("//li[@class='best']")] != month.events(
            1
        ):
            report.fault(name, "the best event is not the one marked")
        month.check_notes(squash(text_of(page.xpath("//*[@id='days']")[0])), name, report)
        month.check_planets(squash(text_of(page.xpath("//*[@id='planets']")[0])), name, report)


def _read_site_cell(cell):
    found = {"id": cell.get("id")}
    found["planets"] = [squash(text_of(each)) for each in cell.xpath("ul/li")]
    found["marks"] = [squash(text_of(each)) for each in cell.xpath("a[@class='mark']")]
    for part in cell.iterfind("span"):
        if has_class(part, "sun") or has_class(part, "moon"):
            times = [each[0].tail.split() for each in part.xpath("span[not(@class)]")]
            found[part.get("class")] = times or squash(text_of(part.find("i")))
        else:
            found[part.get("class")] = squash(part[0].tail if len(part) else part.text)
    return found


def _site_cell(month, day):
    wanted = {
        "id": month.days[day][0]["date"],
        "day": str(day),
        "sun": month.passages(day, "sun"),
        "moon": month.passages(day, "moon"),
        "dark": month.darkness(day),
        "planets": month.planets(day),
        "marks": list(map("".join, month.marks(day))),
    }
    if month.night(day).strip("–"):
        wanted["night"] = month.night(day)
    if row := month.phase(day):
        name = month.wording.value(month.tables["month-days"], row, "phase")
        wanted["phase"] = squash(name + month.short_time(row["phase_at"]))
    return wanted


def _compare(found, wanted, day, where, report):
    report.counts["days of the months"] += wanted is not None
    if found != wanted:
        report.fault(where, f"the cell of day {day} reads {found}, and should read {wanted}")
