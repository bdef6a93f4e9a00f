"""What the site sees of an eclipse or a transit, told in words from the stored phases."""

from dataclasses import dataclass
from datetime import date, datetime

import numpy as np

from almanac.edition import format as f
from almanac.edition.model import Table, take
from almanac.i18n import N_
from almanac.publish.formatter import Formatter, zone_name
from almanac.vectors import Array

# For every table, figure and calendar entry that times a solar eclipse or a transit.
EYE_WARNING = N_(
    "Never watch a solar eclipse or a transit without a solar filter: it can blind you."
)
# By the `local_kind`.
SEEN = {
    "total": N_("From {name} the eclipse is total."),
    "annular": N_("From {name} the eclipse is annular."),
    "partial": N_("From {name} the eclipse is partial."),
    "penumbral": N_("From {name} the eclipse is penumbral."),
}
# By the `visibility`.
TRANSIT_SEEN = {
    "whole": N_("From {name} the whole transit is seen."),
    "part": N_("From {name} part of the transit is seen."),
}
# By the subject and the `visibility`.
UNSEEN = {
    "sun-outside": N_("The eclipse is not seen from {name}, which lies outside the Moon’s shadow."),
    "sun-below": N_("The eclipse is not seen from {name}, where the Sun is below the horizon."),
    "moon-below": N_("The eclipse is not seen from {name}, where the Moon is below the horizon."),
    "transit-outside": N_("The transit is not seen from {name}, where the planet misses the Sun."),
    "transit-below": N_("The transit is not seen from {name}, where the Sun is below the horizon."),
}

# The clauses for the phases of each subject. Those not listed go untold.
_SUN_ON_HORIZON = {
    "sunrise": N_("the Sun rises at {time} {state}"),
    "sunset": N_("the Sun sets at {time} {state}"),
}
_TOTALITY = {
    "total-begins": N_("totality begins at {time}"),
    "total-ends": N_("totality ends at {time}"),
}
_GREATEST = N_("the greatest phase comes at {time} {state}")
CLAUSES = {
    "sun": {
        **_SUN_ON_HORIZON,
        **_TOTALITY,
        "partial-begins": N_("it begins at {time}"),
        "annular-begins": N_("the ring forms at {time}"),
        "greatest": _GREATEST,
        "annular-ends": N_("the ring breaks at {time}"),
        "partial-ends": N_("the eclipse ends at {time}"),
    },
    "moon": {
        **_TOTALITY,
        "moonrise": N_("the Moon rises at {time} {state}"),
        "moonset": N_("the Moon sets at {time} {state}"),
        "penumbral-begins": N_("the Moon enters the penumbra at {time}"),
        "partial-begins": N_("the Moon enters the umbra at {time}"),
        "greatest": _GREATEST,
        "partial-ends": N_("the Moon leaves the umbra at {time}"),
        "penumbral-ends": N_("the Moon leaves the penumbra at {time}"),
    },
    "transit": {
        **_SUN_ON_HORIZON,
        "exterior-begins": N_("it begins at {time}"),
        "greatest": N_("the planet is nearest to the Sun’s centre at {time}"),
        "exterior-ends": N_("the transit ends at {time}"),
    },
}
# For a central phase that is seen from end to end, by the phase that opens it.
LASTING = {
    "total-begins": N_("totality begins at {time} and lasts {duration}"),
    "annular-begins": N_("the ring forms at {time} and lasts {duration}"),
}


def what_the_site_sees(eclipse: Table, phases: Table, name: str, formatter: Formatter) -> str:
    """Return a sentence or two on the one row of `eclipse`, as seen from the site called `name`.

    An edition that was stored without `local_kind` lacks the facts, and gets an empty text.
    """
    if "local_kind" not in eclipse or "magnitude" not in phases:
        return ""
    subject, visibility = subject_of(eclipse), str(eclipse["visibility"][0])
    if not eclipse["local_kind"][0]:
        return formatter.translate(UNSEEN.get(f"{subject}-{visibility}", ""), name=name)

    kind = str(eclipse["local_kind"][0])
    opening = TRANSIT_SEEN.get(visibility, "") if subject == "transit" else SEEN.get(kind, "")
    course = Course(subject, phases.where(scope=("site", "both")), formatter)
    title_date = formatter.local(eclipse["time"][0], f.MINUTE).date()
    story = "; ".join(course.clauses(kind, title_date))
    return f"{formatter.translate(opening, name=name)} {story[:1].upper()}{story[1:]}."


def subject_of(eclipse: Table) -> str:
    """Return `sun`, `moon` or `transit`, for a table of one eclipse."""
    return "transit" if eclipse["kind"][0] == "transit" else str(eclipse["body"][0])


@dataclass(frozen=True)
class Course:
    """The phases of one eclipse at the site, in order, whether above the horizon or not."""

    subject: str
    phases: Table
    formatter: Formatter

    def clauses(self, local_kind: str, title_date: date) -> list[str]:
        """Return a clause for each phase that is seen and worth telling."""
        told = take(self.phases, self._is_told(local_kind))
        names = told["phase"].tolist()
        moments = [self.formatter.local(time, f.MINUTE) for time in told["time"]]
        # An end that comes straight after its beginning shares that clause.
        lasting = [
            row
            for row, name in enumerate(names[:-1])
            if name in LASTING and names[row + 1] == name.replace("begins", "ends")
        ]
        rows = [row for row in range(len(told)) if row - 1 not in lasting]
        times = _clock_times([moments[row] for row in rows], title_date, self.formatter)
        clauses = []
        for row, time in zip(rows, times, strict=True):
            if row in lasting:
                duration = self._duration(told["jd_tt"][row + 1] - told["jd_tt"][row])
                clause = self.formatter.translate(LASTING[names[row]], time=time, duration=duration)
            else:
                text = CLAUSES[self.subject][names[row]]
                clause = self.formatter.translate(text, time=time, state=self._state(told, row))
            clauses.append(clause)
        return clauses

    def _is_told(self, local_kind: str) -> Array:
        names, jd = self.phases["phase"], self.phases["jd_tt"]
        is_told = (self.phases["horizon"] != "below") & np.isin(names, [*CLAUSES[self.subject]])
        if local_kind != "penumbral":
            # The eye cannot catch these contacts, and there is more to tell.
            is_told &= ~np.char.startswith(names, "penumbral")
        is_central = self._is_during("total", jd) | self._is_during("annular", jd)
        return np.asarray(is_told & ~(is_central & (names == "greatest")))

    def _is_during(self, stem: str, jd: Array) -> Array:
        """Return which instants lie between the two contacts of a phase, if it has them."""
        ends_jd = self.phases.where(phase=(f"{stem}-begins", f"{stem}-ends"))["jd_tt"]
        return np.asarray(np.searchsorted(ends_jd, jd) == 1)

    def _state(self, told: Table, row: int) -> str:
        """Return how far the eclipse has gone at one of its phases."""
        say, jd = self.formatter.translate, told["jd_tt"][row]
        if self.subject == "transit":
            return say(N_("with the planet on its disc"))
        if self._is_during("total", jd):
            return say(N_("in total eclipse"))
        if self._is_during("annular", jd):
            return say(N_("as a ring"))
        magnitude, penumbral = told["magnitude"][row], told["penumbral_magnitude"][row]
        if self.subject == "sun":
            return say(N_("with {share} of the diameter covered"), share=self._share(magnitude))
        if self._is_during("partial", jd):
            text = N_("with {share} of the diameter in the umbra")
            return say(text, share=self._share(magnitude))
        if penumbral >= 1:
            return say(N_("with the whole disc in the penumbra"))
        text = N_("with {share} of the diameter in the penumbra")
        return say(text, share=self._share(penumbral))

    def _share(self, magnitude: float) -> str:
        """Return a partial phase's percentage, which must not read as nothing or as totality."""
        if magnitude >= 0.995:
            return self.formatter.translate(N_("more than 99%"))
        if magnitude > 0.005:
            return self.formatter.quantity(magnitude, f.decimal(0, "%", scale=100))
        return self.formatter.translate(N_("less than 1%"))

    def _duration(self, duration_d: float) -> str:
        """Return a length of time: to the second for the Sun, and to the minute for the Moon."""
        if self.subject == "moon":
            return f"{self.formatter.number(max(1, 1440 * duration_d))}\xa0min"
        minutes, seconds = f.parts("m s", scale=1440).fields(duration_d)
        if minutes == "0":
            return f"{int(seconds)}\xa0s"
        return f"{minutes}\xa0min\xa0{seconds}\xa0s"


def _clock_times(moments: list[datetime], title_date: date, formatter: Formatter) -> list[str]:
    """Return times of day. Each date is named once, unless all are the date in the title.

    If the clocks change meanwhile, each time says which it is.
    """
    needs_dates = any(moment.date() != title_date for moment in moments)
    needs_zones = len({moment.utcoffset() for moment in moments}) > 1
    texts = []
    for before, moment in zip([None, *moments], moments, strict=False):
        text = formatter.time_of_day(moment)
        if needs_zones:
            text += f"\xa0{zone_name(moment)}"
        if needs_dates and (before is None or before.date() != moment.date()):
            day = formatter.language.long_date(moment)
            text = formatter.translate(N_("{time} on {date}"), time=text, date=day)
        texts.append(text)
    return texts
