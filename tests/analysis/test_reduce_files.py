"""Reductions of files as observatories write them, and of what files state about themselves."""

import logging

import erfa
import numpy as np
import observing as o
import oracle
import pytest
from observing import EXAMPLES, reduced, write
from oracle import jd_of
from pytest import approx

from almanac import AlmanacError
from almanac.analysis.reduce import inputs, noons
from almanac.analysis.reduce.earth import Earth
from almanac.analysis.reduce.objects import choose_object
from almanac.analysis.reduce.places import COLUMNS, read_places
from almanac.reading.table import ReadOptions, read

# Longitude, latitude and height: Greenwich's code, and a roving observer far from it.
GREENWICH, ROVER = (0, 51.4774, 66), (150.0, -31.0, 1100)
SPACECRAFT_KM = np.array([90_000.0, -50_000.0, 20_000.0])
TT_LESS_UTC_D = 69.184 / 86400


def site_au(site, jd_utc):
    to_earth = erfa.c2t06a(jd_utc, TT_LESS_UTC_D, jd_utc, 0, 0, 0)
    return erfa.trxp(to_earth, erfa.gd2gc(1, *np.radians(site[:2]), site[2])) / erfa.DAU


def astrometric_deg(body, jd_tt, offset_au=0):
    observer, delay_d = oracle.barycentric("earth", jd_tt)[0] + offset_au, 0
    for _ in range(3):
        seen = oracle.barycentric(body, jd_tt - delay_d)[0] - observer
        delay_d = erfa.pm(seen) / erfa.DC
    return np.degrees(erfa.c2s(seen))


def records(jd_utc, place_deg, code="000", method="C", name="00004", second=""):
    lines = []
    angles = o.sixties(place_deg[0], 3, hours=True), o.sixties(place_deg[1], 2)
    for year, month, day, part, ra, dec in zip(*erfa.jd2cal(jd_utc, 0), *angles, strict=True):
        date = f"{year} {month:02} {day + part:09.6f}"
        lines.append(f"{name:14}{method}{date}{ra:0>12}{dec[0]}{dec[1:]:0>11}{code:>24}")
        if second:
            lines.append(f"{name:14}{method.lower()}{date}{second:45}{code}")
    return lines


def saved(folder, lines):
    (folder / "o.txt").write_text("\n".join(lines) + "\n")
    return folder / "o.txt"


def sight_lines(path, astrometric=False):
    table = read(path, COLUMNS)
    return read_places(table, Earth(), np.ones(len(table), bool), astrometric=astrometric)


def test_each_kind_of_observer_is_in_its_place(tmp_path):
    jd, place = np.array([2460000.75]), np.array([[10.0], [20.0]])
    lines = [
        *records(jd, place),
        *records(jd, place, "247", "V", second="1 150.000000 -31.000000  1100"),
        *records(jd, place, "C57", "S", second="1 +90000.0000 -50000.0000 +20000.0000"),
        *records(jd, place, "XXX"),
    ]
    places, clauses = sight_lines(saved(tmp_path, lines))
    offsets = [site_au(GREENWICH, jd[0]), site_au(ROVER, jd[0]), SPACECRAFT_KM / oracle.AU_KM]
    expected = erfa.rxp(erfa.ecm06(erfa.DJ00, 0), offsets).T
    observers = places.sightings.earth_au
    assert observers[:, :3] - observers[:, 3:] == approx(expected, abs=0.5 / oracle.AU_KM)
    assert places.jd_tt - jd == approx(TT_LESS_UTC_D, abs=0.002 / 86400)
    assert "3 observatories, but not in 1 row from XXX" in clauses[-1]


def test_a_long_record_is_fitted_over_its_last_good_year(tmp_path):
    """Mars stands in for a minor planet that the planets disturb. Its parallax reaches 10″."""
    jd = (jd_of("2017-02-01") + np.append(np.linspace(0, 2900, 300), 3500)).round(5)
    place = astrometric_deg("mars", jd + TT_LESS_UTC_D, site_au(GREENWICH, jd))
    place = o.blurred(place, 0.3, np.random.default_rng(1))
    place[1, 290] += 30 / 3600
    file = saved(tmp_path, records(jd, place))
    found = reduced("orbit", file, "-o", tmp_path / "w", "--format", "html")
    assert (found["a_au"], found["eccentricity"]) == approx((1.5237, 0.0934), abs=0.0003)
    assert found["rms_arcsec"] < 2 and found["rejected_rows"] == [291]
    assert found["arc"] == {"first_date": "2024-01-17", "last_date": "2025-01-10", "places": 38}
    assert "the 38 from 2024-01-17 to 2025-01-10" in (tmp_path / "w" / "index.html").read_text()
    chosen = reduced("orbit", file, "--from", "2017-02-01", "--to", "2017-12-31")
    assert chosen["arc"]["places"] == 35
    with pytest.raises(AlmanacError, match="run from 2017-02-01 to 2026-09-02"):
        reduced("orbit", file, "--from", "2030-01-01")


def test_a_slow_body_gets_a_longer_arc(tmp_path):
    jd = (jd_of("2017-08-01") + 370 * np.arange(8)[:, None] + [0, 30]).ravel()
    place = astrometric_deg("neptune", jd + TT_LESS_UTC_D)
    found = reduced("orbit", saved(tmp_path, records(jd, place, "500")))
    assert found["a_au"] == approx(30.1, abs=0.4) and found["arc"]["places"] > 4


def test_an_arc_is_shortened_to_follow_a_close_approach(tmp_path):
    """The orbit changes 190 days before the last place."""
    jd = (o.PALLAS_JD + np.linspace(-270, 90, 61)).round(5)
    before, after = (
        o.minor_planet(jd + TT_LESS_UTC_D, o.PALLAS_JD - 100, **elements, astrometric=True)
        for elements in (o.PALLAS | {"a": 2.771}, o.PALLAS)
    )
    place = np.where(jd < o.PALLAS_JD - 100, before, after)
    place = o.blurred(place, 0.3, np.random.default_rng(2))
    found = reduced("orbit", saved(tmp_path, records(jd, place, "500")))
    assert found["a_au"] == approx(2.77, abs=0.0003) and found["rms_arcsec"] < 0.5
    assert jd_of(found["arc"]["first_date"]) > o.PALLAS_JD - 101


def test_a_long_table_that_no_ellipse_holds_is_fitted_over_its_last_year(tmp_path):
    jd = o.PALLAS_JD + np.arange(-1800, 100, 20.0)
    before, after = (
        o.minor_planet(jd, o.PALLAS_JD - 600, **elements)
        for elements in (o.PALLAS | {"a": 2.97}, o.PALLAS)
    )
    place = np.where(jd < o.PALLAS_JD - 600, before, after)
    found = reduced("orbit", o.places_file(tmp_path / "o.csv", jd, place))
    assert found["a_au"] == approx(2.77, abs=0.0003) and found["rms_arcsec"] < 0.5
    assert jd_of(found["arc"]["first_date"]) >= jd[-1] - 366


def test_the_site_in_a_horizons_header_is_the_observers(tmp_path):
    text = (
        "Target body name: 4 Vesta (A807 FA)\nCenter body name: Earth (399)\n"
        "Center-site name: (user defined site below)\n"
        "Center geodetic : 150.0, -31.0, 1.1 {E-lon(deg),Lat(deg),Alt(km)}\n"
        "RA format       : DEG\n"
        " Date__(UT)__HR:MN:SS, , ,R.A._(ICRF), DEC_(ICRF),\n"
        "$$SOE\n 2023-Feb-25 06:00:00, , , 10.0, 20.0,\n$$EOE\n"
    )
    places, clauses = sight_lines(saved(tmp_path, [text]))
    jd = np.array([2460000.75])
    centre, _ = sight_lines(saved(tmp_path, records(jd, np.array([[10.0], [20.0]]), "500")))
    expected_au = erfa.rxp(erfa.ecm06(erfa.DJ00, 0), site_au(ROVER, jd[0]))
    offset_au = places.sightings.earth_au[:, 0] - centre.sightings.earth_au[:, 0]
    assert offset_au == approx(expected_au, abs=0.5 / oracle.AU_KM)
    assert clauses[-1] == "parallax allowed for at the file’s site"


def test_one_of_several_objects(tmp_path):
    jd, place = np.array([2460000.75]), np.array([[10.0], [20.0]])
    names = "00004", "     J98Q55S", "12893J98Q55S", "12893"
    lines = [records(jd, place, name=name)[0] for name in names]
    table = read(saved(tmp_path, lines), COLUMNS)
    with pytest.raises(AlmanacError, match=r"2 objects: “12893” \(3 rows\), “4” \(1 row\)"):
        choose_object(table, None)
    for spelling in ("(12893)", "1998 qs55", "J98Q55S"):
        name, rows = choose_object(table, spelling)
        assert (name, list(rows)) == ("12893", [False, True, True, True])
    with pytest.raises(AlmanacError, match="no object “5”"):
        choose_object(table, "5")


@pytest.mark.parametrize(
    ("title", "headings", "frame", "scale"),
    [
        ("", "date,R.A._(ICRF),DEC_(ICRF)", "j2000", "UT"),
        ("", "date (TT),RAJ2000,DEJ2000", "j2000", "TT"),
        ("", "date (UTC),RA (J2000),Dec", "j2000", "UT"),
        ("Astrometric places, in Terrestrial Time", "date,ra,dec", "j2000", "TT"),
        ("", "date,ra (mean equinox),dec (mean equinox)", "mean", "UT"),
        ("Nov to Dec 2000", "date,ra,dec", "apparent", "UT"),
    ],
)
def test_a_stated_frame_and_time_scale_are_used(tmp_path, title, headings, frame, scale):
    jd = jd_of("2022-03-01") + np.array([0.25, 40])
    icrs = erfa.s2c(*np.radians(astrometric_deg("mars", jd)))
    ra, dec = {
        "j2000": np.degrees(erfa.c2s(icrs)),
        "mean": np.degrees(erfa.c2s(erfa.rxp(erfa.pmat06(jd, 0), icrs))),
        "apparent": oracle.equatorial_deg("mars", jd),
    }[frame]
    values = o.stamps(jd - o.DELTA_T_D * (scale == "UT")), ra % 360, dec
    columns = dict(zip(headings.split(","), values, strict=True))
    places, _ = sight_lines(write(tmp_path / "o.csv", title, **columns))
    expected = erfa.rxp(erfa.ecm06(erfa.DJ00, 0), icrs).T
    assert places.sightings.toward == approx(expected, abs=0.05 * erfa.DAS2R)
    assert places.jd_tt == approx(jd, abs=1 / 86400, rel=0)


@pytest.mark.parametrize(
    ("title", "headings", "cause"),
    [
        ("", "date,ra (J2000),dec (apparent)", "disagree"),
        ("", "date,ra (apparent),dec", "Leave out --astrometric"),
        ("", "date (TT),ra,dec", "disagree"),
        ("", "date,lon (heliocentric),lat", "it is heliocentric"),
        ("", "date,ra,dec (km)", "km"),
        ("Places of J2000", "date,ra (apparent),dec (apparent)", "disagree"),
        ("Equinox 1975.0", "date,ra,dec", "equinox of 1975"),
    ],
)
def test_what_cannot_be_used_is_refused(tmp_path, title, headings, cause):
    (tmp_path / "o.csv").write_text(f"# {title}\n{headings}\n2027-01-01 10:00 UT,100,5\n")
    with pytest.raises(AlmanacError, match=cause):
        sight_lines(tmp_path / "o.csv", astrometric=True)


def test_the_suns_places_of_j2000_become_apparent(tmp_path, caplog):
    jd = jd_of("2024-01-01") + 0.5 + 30 * np.arange(12)
    ra, dec = astrometric_deg("sun", jd)
    columns = {"date (UT)": o.stamps(jd), "ra (J2000)": ra % 360, "dec (J2000)": dec}
    table = read(write(tmp_path / "s.csv", **columns), noons.COLUMNS)
    with caplog.at_level(logging.INFO):
        found = noons.read_noons(table, 0)
    expected = oracle.equatorial_deg("sun", jd)
    assert oracle.apart_arcsec((found.interval_deg, found.dec_deg), expected).max() < 0.05
    assert "astrometric places of J2000" in caplog.text
    with pytest.raises(AlmanacError, match="not noon"):
        noons.read_noons(table, 90)


def test_transits_timed_in_tt(tmp_path):
    site = "--latitude", "40.2072", "--longitude", "8.4264W"
    rows = [line.split(",") for line in (EXAMPLES / "transit-times.csv").read_text().split("\n")]
    stars, dates, times = zip(*(row for row in rows[2:] if len(row) == 3), strict=True)
    moments = np.array(
        [f"{date}T{time}" for date, time in zip(dates, times, strict=True)], "M8[ms]"
    )
    # By the IERS, TT − UT1 was 69.14 s in January 2025.
    columns = {"star": stars, "date (TT)": moments + np.timedelta64(69_140, "ms")}
    found = reduced("transit", write(tmp_path / "t.csv", **columns), *site)
    assert (found["zenith_arcsec"], found["horizon_arcsec"]) == approx((12, -20), abs=1)


def rewritten(folder, example, old, new):
    text = (EXAMPLES / example).read_text()
    assert old in text
    return saved(folder, [text.replace(old, new)])


@pytest.mark.parametrize(
    ("title", "heading", "foot", "options"),
    [
        ("", "date (EST)", "", {}),
        ("# Times are UT-5", "date", "", {}),
        ("", "date", "# Times are EST", {}),
        ("", "date (TT)", "", {"time_scale": "EST"}),
    ],
)
def test_a_zone_is_applied_wherever_it_is_stated(tmp_path, title, heading, foot, options):
    path = saved(tmp_path, [title, f"{heading},ra,dec", "2023-02-25 01:00,100,5", foot])
    instants = inputs.read_instants(read(path, COLUMNS, ReadOptions(**options)))
    assert instants.jd_tt - 2460000.75 == approx(TT_LESS_UTC_D, abs=0.002 / 86400)


def test_a_stated_hour_is_the_time_of_day(tmp_path):
    path = saved(tmp_path, ["# Places at 18h TT", "date,ra,dec", "2023-02-25,100,5"])
    assert sight_lines(path)[0].jd_tt == approx([2460001.25], abs=1e-8, rel=0)


def test_a_column_of_culminations_is_never_passed_over(tmp_path):
    site = "--latitude", "48 52"
    path = rewritten(tmp_path, "transit-paris-1783.csv", "culmination", "lato")
    with pytest.raises(AlmanacError, match=r"lato=culmination.*lato=ignore"):
        reduced("transit", path, *site)
    expected = reduced("transit", EXAMPLES / "transit-paris-1783.csv", *site)
    assert reduced("transit", path, *site, "--column", "lato=culmination") == expected


def test_a_column_of_times_is_never_passed_over(tmp_path):
    path = saved(tmp_path, ["date,Czas,ra,dec", "2023-02-25,06:00,100,5"])
    with pytest.raises(AlmanacError, match=r"Czas=time.*Czas=ignore"):
        sight_lines(path)


def test_a_column_of_spots_is_never_passed_over(tmp_path):
    with pytest.raises(AlmanacError, match="Fleck=spot"):
        reduced("sunspots", rewritten(tmp_path, "sunspots.csv", "spot,", "Fleck,"))


def test_a_column_of_sides_signs_the_declinations(tmp_path):
    path = saved(tmp_path, ["date,ra,dec,NS", "2023-02-25,100,5,S", "2023-02-26,100,5,N"])
    assert list(sight_lines(path)[0].given_deg[1]) == [-5, 5]


def test_the_frame_option_chooses_among_frames_and_outranks_a_title(tmp_path):
    both = "date,ra (apparent),dec (apparent),ra (J2000),dec (J2000)", "2023-02-25,100,5,99,4"
    titled = "# Equinox B1950", "date,ra,dec", "2023-02-25,99,4"
    for lines in both, titled:
        table = read(saved(tmp_path, lines), COLUMNS, ReadOptions(frame="J2000"))
        places, _ = read_places(table, Earth(), np.ones(1, bool), astrometric=False)
        assert (places.frame, *places.given_deg[:, 0]) == ("j2000", 99, 4)


@pytest.mark.parametrize(("heading", "time"), [("time", "18:00"), ("time (EST)", "12:00")])
def test_the_sun_at_another_hour_is_refused(tmp_path, heading, time):
    path = saved(tmp_path, [f"date,{heading},dec", f"2024-03-01,{time},-7.3"])
    with pytest.raises(AlmanacError, match="not noon"):
        noons.read_noons(read(path, noons.COLUMNS), 0)


def test_a_star_that_is_marked_sub_polo_is_not_taken_as_upper(tmp_path):
    path = saved(tmp_path, ["star,dec,error_s", "80 Cyg,50 13,1.88", "80 Cyg S.P.,50 13,0.68"])
    with pytest.raises(AlmanacError, match=r"row 3.*below the pole"):
        reduced("transit", path, "--latitude", "48 52")
