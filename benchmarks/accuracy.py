"""The largest differences of a year's tables from ERFA and a separate reading of DE440.

python benchmarks/accuracy.py [YEAR]
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import almanac

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
import oracle
from double_stars import stars_at

TABLES = "sun,moon,planets,stars,phenomena,stations,rise-set"
PHASES_DEG = {"new-moon": 0, "first-quarter": 90, "full-moon": 180, "last-quarter": 270}


def place_errors_arcsec(table: almanac.Table, body: str) -> np.ndarray:
    expected_deg = oracle.equatorial_deg(body, table["jd_tt"])
    return oracle.apart_arcsec([table["ra_deg"], table["dec_deg"]], expected_deg)


def station_errors_s(table: almanac.Table, body: str) -> np.ndarray:
    """Return how far each station is from the vertex of a parabola through the longitudes."""
    step_d = 0.05
    jd = table.where(body=body, coordinate="longitude")["jd_tt"]
    before, at, after = (oracle.ecliptic_deg(body, jd + n * step_d)[0] for n in (-1, 0, 1))
    return (after - before) / (2 * (after + before - 2 * at)) * step_d * 86400


def errors(edition: almanac.Edition) -> Iterator[tuple[str, str, np.ndarray]]:
    """Yield each quantity's name, its unit and its errors."""
    yield "Apparent places", "″", place_errors_arcsec(edition["sun"], "sun")
    for body in oracle.PLANETS:
        yield "Apparent places", "″", place_errors_arcsec(edition["planets"].where(body=body), body)
        yield "Stations", " s", station_errors_s(edition["stations"], body)
    yield "The Moon's place", "″", place_errors_arcsec(edition["moon"], "moon")

    stars = edition["stars"]
    expected_deg = oracle.star_mean_deg(stars_at(stars["hip"], stars["jd_tt"]), stars["jd_tt"])
    yield "Mean places", "″", oracle.apart_arcsec([stars["ra_deg"], stars["dec_deg"]], expected_deg)

    times = edition["sidereal-time"]
    expected_deg = oracle.sidereal_deg(
        times["jd_ut1"] + times["delta_t_s"] / 86400, times["delta_t_s"]
    )
    yield "Sidereal time", " s", oracle.wrap(times["gast_deg"] - expected_deg) * 240

    for kind, lead_deg in PHASES_DEG.items():
        jd = edition["phenomena"].where(kind=kind)["jd_tt"]
        moon_deg, sun_deg = (oracle.ecliptic_deg(body, jd)[0] for body in ("moon", "sun"))
        yield "Longitude at phases", "″", oracle.wrap(moon_deg - sun_deg - lead_deg) * 3600

    for body, horizon_deg in {"sun": -50 / 60, "moon": -34 / 60}.items():
        for kind in ("rise", "set"):
            jd = edition["rise-set"].where(body=body, kind=kind)["jd_tt"]
            height_deg = oracle.height_deg(edition, body, jd, horizon_deg)
            yield "Altitude at risings and settings", "″", height_deg * 3600


def main(year: str = "2027") -> None:
    with tempfile.TemporaryDirectory() as output:
        edition = almanac.build(int(year), output, formats="data", contents=TABLES)
    largest: dict[tuple[str, str], float] = {}
    for name, unit, found in errors(edition):
        largest[name, unit] = np.abs(found).max(initial=largest.get((name, unit), 0))
    for (name, unit), error in largest.items():
        print(f"{name:34}{error:.1e}{unit}")


if __name__ == "__main__":
    main(*sys.argv[1:])
