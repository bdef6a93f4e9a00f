"""A user's script, which `make lint` gives to mypy. It is never run.

Strict mypy reports an `ignore` that is not needed, so each one here asserts an error.
"""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, assert_type
from zoneinfo import ZoneInfo

import numpy as np
from matplotlib.figure import Figure

import almanac


def valid_calls(options: dict[str, Any]) -> None:
    assert_type(almanac.build(), almanac.Edition)
    assert_type(almanac.load("output/2027")["sun"], almanac.Table)
    assert_type(almanac.table("sun", "2026-2027", first=date(2026, 12, 1)), almanac.Table)
    almanac.build(2027, "output", formats="data", chapters=["sun", "planets"], paper="letter")
    almanac.build(2027, chapters="sun,moon", delta_t="69 s", latitude="40°12′N", longitude="8.4W")
    almanac.build(2027, chapters={"sun"}, delta_t=69, latitude=40.2, longitude=np.float32(-8.4))
    almanac.build(2027, height=Decimal(99), horizon="dip", timezone=ZoneInfo("Europe/Lisbon"))
    almanac.build(2027, theory=Path("mine.toml"), logo="logo.svg", templates=None, print=True)
    almanac.build(2027, stars=Path("stars.xlsx"), sheet=2, column=["AR=ra"], decimal="comma")
    contents = ["seasons", Path("welcome.md"), {"table": "sun", "every": 5}]
    almanac.build(2027, contents=contents)
    almanac.build(2027, **options)
    assert_type(almanac.figure("retrograde-loops", 2027, which="mars", paper="a5"), Figure)
    almanac.table("planets", range(2027, 2029), where={"body": "mars"}, place="Coimbra", horizon=2)


def mistakes() -> None:
    almanac.buidl(2027)  # type: ignore[attr-defined]
    almanac.build(2027, papr="a4")  # type: ignore[call-arg]
    almanac.build(2027, format="data")  # type: ignore[call-arg]
    almanac.build(2027, paper=4)  # type: ignore[arg-type]
    almanac.build(2027, latitude=(40, 12))  # type: ignore[arg-type]
    almanac.table("sun", 2027, lattitude=40.2)  # type: ignore[call-arg]
    almanac.load("output/2027").tabels  # type: ignore[attr-defined]  # noqa: B018
