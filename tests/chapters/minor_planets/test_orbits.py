"""Comets and asteroids from `--orbits`, against JPL's asteroids and the closed forms of conics."""

import gzip
import json
import shutil

import numpy as np
import pytest

import almanac
from almanac.contents.choosing import with_chapters
from almanac.errors import AlmanacError
from almanac.inputs import read_inputs
from almanac.pipeline import render_edition
from almanac.reading.orbitfile import read_orbits
from almanac.settings import read_settings
from almanac.sky.kepler import GAUSS
from almanac.sky.orbiters import Elements
from almanac.vectors import direction, separation_deg
from almanac.workers import Workers

# The Minor Planet Center's elements of 2020.
CERES = (
    "00001    3.4   0.15 K205V 162.68631   73.73161   80.28698   10.58862  0.0775571  0.21406009"
    "   2.7676569  0 MPO492748  6751 115 1801-2019 0.60 M-v 30h Williams   0000      (1) Ceres"
    "              20190915"
)
NAME = "C/2020 F3 (NEOWISE)"
COMET = (
    "    CK20F030  2020 07  3.6813  0.294707  0.999191   37.2744   61.0112  128.9373  20200723"
    f"   7.5  5.2  {NAME:56} MPEC 2020-N31"
)


@pytest.fixture
def saved(tmp_path):
    def save(*lines):
        path = tmp_path / "comets.txt"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return save


def test_ceres_stays_with_jpl_for_two_years(saved):
    table = almanac.table("minor-planets", 2022, orbits=saved(CERES))
    ours, jpl = (table.where(body=name) for name in ("(1) Ceres", "ceres"))
    places = (direction(each["ra_deg"], each["dec_deg"]) for each in (ours, jpl))
    assert separation_deg(*places).max() * 3600 < 1
    # H is 3.4 for 3.34, and G is 0.15 for 0.12.
    assert ours["magnitude"] == pytest.approx(jpl["magnitude"], abs=0.06)
    assert set(ours["epoch_date"].astype(str)) == {"2020-05-31"}


def test_a_comet_is_picked_from_a_long_file(saved):
    others = (COMET.replace(NAME, f"C/1999 A{number} (Other)") for number in range(30))
    path = saved(*others, COMET)
    events = almanac.table("minor-planet-events", 2020, orbits=path, where={"body": "2020 f3"})
    perihelion, nearest = events.rows()
    assert (perihelion["body"], perihelion["kind"]) == (NAME, "perihelion")
    assert perihelion["jd_tt"] == pytest.approx(2459034.1813, abs=0.002)
    assert (nearest["kind"], str(nearest["time"].date())) == ("nearest", "2020-07-23")
    assert nearest["distance_au"] == pytest.approx(0.692, abs=0.0005)
    at_perihelion = 7.5 + 5 * np.log10(perihelion["distance_au"]) + 13 * np.log10(0.294707)
    assert perihelion["magnitude"] == pytest.approx(at_perihelion, abs=0.001)
    chart = almanac.figure("minor-planet-finders", 2020, orbits=path, which="neowise")
    assert sum(text.get_text().endswith("Jul") for text in chart.axes[0].texts) >= 4
    with pytest.raises(AlmanacError, match="31 orbits, and the limit is 20"):
        almanac.table("minor-planets", 2020, orbits=path)
    with pytest.raises(AlmanacError, match="has no body 'Halley'"):
        almanac.table("minor-planets", 2020, orbits=path, where={"body": "Halley"})


@pytest.mark.parametrize(
    ("eccentricity", "elapsed_d", "radius_au"),
    [
        # Barker's equation at a true anomaly of 90°, and Kepler's for a hyperbola at H = 1.
        (1.0, np.sqrt(2) * 4 / 3 / GAUSS, 2),
        (2.0, (2 * np.sinh(1) - 1) / GAUSS, 2 * np.cosh(1) - 1),
        (0.5, -np.pi * 2**1.5 / GAUSS, 3),
        (1.0, 0, 1),
    ],
)
def test_every_conic_reaches_its_epoch(eccentricity, elapsed_d, radius_au):
    elements = Elements("X", True, elapsed_d, 0, 1.0, eccentricity, 30, 40, 50, 5, 4)
    assert np.linalg.norm(elements.state_at_epoch()[:3]) == pytest.approx(radius_au, abs=1e-9)


def test_lines_read_as_people_save_them(saved, tmp_path):
    clean = read_orbits(saved(CERES, COMET))
    assert [each.name for each in clean] == ["(1) Ceres", NAME]
    squeezed = (" ".join(line.split()) for line in (CERES, COMET, COMET))
    assert read_orbits(saved("Version 1.5", "-" * 160, "# 2.5", "", *squeezed)) == clean
    packed = tmp_path / "comets.txt.gz"
    packed.write_bytes(gzip.compress(f"{CERES}\r\n{COMET}".encode("utf-16")))
    assert read_orbits(packed) == clean
    assert read_orbits(saved("K04M04N" + CERES[7:103]))[0].name == "2004 MN4"


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([CERES, COMET[:70]], "line 2, is not an orbit"),
        ([COMET[:100]], "line 1, is not an orbit"),
        (["Comets"], "holds no orbit"),
        ([COMET.replace("2020 07", "2020 13")], "line 1, has a faulty orbit: month"),
        ([COMET.replace("0.294707", "0.000000")], "inside the Sun"),
        ([COMET.replace("0.999191", "0.000000").replace("0.29", "0.02")], "far smaller"),
        ([COMET.replace("0.999191", "5.000000").replace("2020 07", "1020 07")], "over 1,000 au"),
        ([COMET.replace("128.9373", "228.9373")], "out of range"),
        ([CERES.replace("2.7676569", "2.6776569")], "does not suit"),
        ([COMET, COMET.replace("37.2744", "37.2745")], "line 2: another orbit has the name"),
        ([COMET.replace(NAME, "Mars")], "another orbit has the name"),
        ([COMET.replace("20200723", "20090723")], "for 2009-07-23, and serve for at most 10 years"),
    ],
)
def test_a_faulty_file_is_refused(saved, lines, message):
    with pytest.raises(AlmanacError, match=message):
        almanac.table("minor-planet-orbits", 2020, orbits=saved(*lines))


def test_an_edition_keeps_all_that_its_pages_need(saved, tmp_path):
    name = "C/2020 F3 <b>*{zone}*"
    path = saved(COMET.replace(NAME, name))
    contents = [{"table": "minor-planets"}, "minor-planet-orbits", "month-events"]
    options = {"formats": "data", "place": "Coimbra", "contents": contents}
    edition = almanac.build(2020, tmp_path / "out", orbits=path, **options)
    assert "nearest" in edition["month-events"].where(body=name, month=7)["event"]
    folder = tmp_path / "out" / "2020"
    assert str(tmp_path) not in json.dumps(dict(edition.settings))
    shutil.move(path, tmp_path / "gone.txt")
    render_edition(folder, ["html"], {}, Workers())
    pages = " ".join(page.read_text(encoding="utf-8") for page in folder.glob("*.html"))
    assert "Places of C/2020 F3 &lt;b&gt;*{zone}*" in pages
    assert "<b>*" not in pages
    assert "From elements of 23 July 2020" in pages
    assert "magnitude is a guess" in pages
    assert "elements that the editor supplied" in pages


def test_the_file_is_an_input_like_any_other(saved):
    path = saved(COMET)
    settings = read_settings({"year": 2020, "orbits": path})
    before = read_inputs(settings).fingerprint(settings, ["data"])
    saved(CERES)
    assert read_inputs(settings).fingerprint(settings, ["data"]) != before
    assert "minor-planets" in with_chapters(settings).chapters


def test_a_close_approach_keeps_its_figures(saved):
    # Earth's own orbit at the September equinox of 2020, with the Earth 0.004 au farther out.
    line = "CK20S010 2020 09 22.5632 1.000000 0.000000 0.0000 359.7100 10.0000 20200922 9.0 4.0 X"
    events = almanac.table("minor-planet-events", 2020, orbits=saved(line), where={"body": "X"})
    (row,) = events.where(kind="nearest").printed_rows()
    assert row["distance_au"].startswith("0.003")
