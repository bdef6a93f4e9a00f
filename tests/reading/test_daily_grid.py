"""A grid of the Sun's declination from ERFA, with months across and days down."""

import numpy as np
import oracle
import pytest

from almanac.analysis.audit.run import audit_file
from almanac.settings import read_settings

DAYS = np.arange("2020-02-01", "2020-05-01", dtype="M8[D]")


def in_parts(dec_deg):
    minutes = round(abs(dec_deg) * 60)
    return f"{'-' if dec_deg < 0 else '+'}{minutes // 60:2} {minutes % 60:02}"


@pytest.mark.parametrize(
    ("title", "units", "joint", "form"),
    [
        ("Declination of the Sun, 2020", ["°  ′"] * 3, "   ", in_parts),
        ("Declination (deg) in 2020", [], ",", "{:.3f}".format),
    ],
)
def test_the_daily_audit_finds_a_misprint_in_a_grid(tmp_path, title, units, joint, form):
    dec_deg = oracle.equatorial_deg("sun", DAYS.astype(float) + 2440587.5)[1]
    dec_deg[40] += 1
    cells = {
        (day.month, day.day): form(each) for day, each in zip(DAYS.tolist(), dec_deg, strict=True)
    }
    rows = [["Day", "Feb", "Mar", "Apr"], *([["", *units]] if units else [])]
    rows += [
        [str(day), *(cells.get((month, day), "") for month in (2, 3, 4))] for day in range(1, 32)
    ]
    lines = (joint.join(f"{cell:>6}" for cell in row) for row in rows)
    path = tmp_path / "grid.txt"
    path.write_text("\n".join([title, *lines, "", "Times are UT."]), encoding="utf-8")
    audit = audit_file(path, "sun", read_settings({}))
    assert str(audit.time_convention) == "0ʰ UT"
    assert len(audit.dates) == len(DAYS)
    assert [str(audit.dates[each.row]) for each in audit.suspects] == ["2020-03-12"]
