"""What a site sees of an eclipse or a transit: the stored facts, and the sentences on the page."""

import re
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import erfa
import numpy as np
import oracle
import pytest
from pytest import approx
from support import Page, computed, pdf_pages

from almanac.chapters.common.setup import open_sky
from almanac.chapters.eclipses import circumstances
from almanac.chapters.eclipses.sentences import what_the_site_sees
from almanac.contents.arranging import formatter_of
from almanac.contents.choosing import read_edition_settings
from almanac.publish.formatter import Formatter
from almanac.publish.language import Language
from almanac.publish.listings import listings
from almanac.sky import eclipses

LONDON, NEW_YORK, REYKJAVIK = (51.507, -0.128), (40.71, -74.01), (64.15, -21.94)


@cache
def sky_of(year):
    return open_sky(read_edition_settings({"year": year}))


@cache
def seen(day, site, **options):
    """The row of the eclipse of a date in UT, and its phases. Sites share the year's searches."""
    year = int(day[:4])
    sky = sky_of(year)
    (wanted,) = (e for e in eclipses.eclipses(sky) if str(sky.clock.time(e.jd)).startswith(day))
    place = {"latitude": site[0], "longitude": site[1]}
    settings = read_edition_settings({"year": year, **place, **options})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(eclipses, "eclipses", lambda sky: (wanted,))
        row, phases, _ = circumstances.tables(sky, settings)
    return SimpleNamespace(row=row, phases=phases, here=phases.where(scope=("site", "both")))


def said(day, site, timezone="UTC", language="en", **options):
    found = seen(day, site, **options)
    formatter = Formatter(Language(language), int(day[:4]), timezone)
    return " ".join(what_the_site_sees(found.row, found.phases, "X", formatter).split())


def seconds_off(times, expected):
    return abs(times - np.array(expected, "datetime64[s]")).astype(int).max()


def by_erfa(body, jd, site):
    """The body's direction and distance in km from a site, and its altitude in degrees."""
    latitude, longitude = np.radians(site)
    delta_t_s = sky_of(2012).clock.delta_t_s(jd)
    turn = erfa.rz(np.radians(oracle.sidereal_deg(jd, delta_t_s)), np.eye(3))
    place_km = erfa.rxp(turn, oracle.apparent(body, jd)) * oracle.AU_KM
    place_km *= oracle.distance_au(body, jd)[:, None]
    distance_km, toward = erfa.pn(place_km - erfa.gd2gc(1, longitude, latitude, 0) / 1000)
    return toward, distance_km, np.degrees(np.arcsin(toward @ erfa.s2c(longitude, latitude)))


# Fred Espenak's, from EclipseWise, as Astronomy Engine's tests quote them.
@pytest.mark.parametrize(
    ("day", "site", "kind", "times", "altitudes_deg"),
    [
        ("2024-04-08", (29.0181, -80.9481), "partial", "17:48:08 19:04:48 20:18:34", (67.9, 44.0)),
        ("2024-04-08", (32.3066, -64.7503), "partial", "18:26:16 19:34:26 20:37:34", (51.8, 25.8)),
        (
            "2024-04-08",
            (41.0341, -83.6523),
            "total",
            "17:55:52 19:10:42 19:12:34 19:14:27 20:26:37",
            (56.3, 39.6),
        ),
        (
            "2024-10-02",
            (-48.2051, -70.6549),
            "annular",
            "19:00:27 20:22:16 20:25:26 20:28:35 21:42:37",
            (35.6, 11.2),
        ),
    ],
)
def test_solar_eclipses_at_published_sites(day, site, kind, times, altitudes_deg):
    found = seen(day, site)
    assert found.row["local_kind"] == kind
    assert seconds_off(found.here["time"], [f"{day}T{time}" for time in times.split()]) <= 10
    assert found.here["altitude_deg"][[0, -1]] == approx(altitudes_deg, abs=0.1)


# Espenak's (NASA GSFC) for 5 June 2012 by the local clocks, as darkerview.com quotes them.
@pytest.mark.parametrize(
    ("site", "behind_h", "times", "altitudes_deg"),
    [
        ((61.22, -149.90), 8, "14:06:30 14:24:04 17:26:53 20:30:46 20:48:32", (51, 51, 38, 16, 14)),
        ((21.31, -157.86), 10, "12:10:07 12:27:46 15:26:20 18:26:38 18:44:38", (85, 89, 49, 9, 5)),
        ((34.05, -118.24), 7, "15:06:26 15:24:02 18:25:33", (58, 55, 18)),
    ],
    ids=["Anchorage", "Honolulu", "Los Angeles"],
)
def test_the_transit_of_venus_at_published_sites(site, behind_h, times, altitudes_deg):
    found = seen("2012-06-06", site)
    above = found.here.where(horizon="above")
    clocks = above["time"] - np.timedelta64(behind_h, "h")
    assert found.row["local_kind"] == "transit"
    assert seconds_off(clocks, [f"2012-06-05T{time}" for time in times.split()]) <= 10
    assert above["altitude_deg"] == approx(altitudes_deg, abs=1)


def test_mercurys_local_contacts_are_where_the_limbs_touch():
    contacts = seen("2019-11-11", NEW_YORK).here
    assert contacts["horizon"].tolist() == ["above"] * 5
    sun, sun_km, altitude_deg = by_erfa("sun", contacts["jd_tt"], NEW_YORK)
    mercury, mercury_km, _ = by_erfa("mercury", contacts["jd_tt"], NEW_YORK)
    touching = 696_000 / sun_km + np.array([1, -1, 0, -1, 1]) * 2440 / mercury_km
    assert abs(erfa.sepp(sun, mercury) - touching)[[0, 1, 3, 4]].max() * erfa.DR2AS < 0.1
    assert contacts["altitude_deg"] == approx(altitude_deg, abs=0.001)


def test_the_grazing_transit_of_1937_is_seen_only_from_the_south():
    cape_town = seen("1937-05-11", (-33.9, 18.4)).here
    assert cape_town["phase"].tolist() == ["exterior-begins", "greatest", "exterior-ends"]
    assert said("1937-05-11", (60, 10)).endswith("where the planet misses the Sun.")


def test_the_kind_of_a_lunar_eclipse_follows_the_horizon_round_the_world():
    # The contacts of 27 July 2018 that Wikipedia gives, as minutes from 17h UT.
    spans_min = {"total": (150, 253), "partial": (84, 319), "penumbral": (15, 389)}
    start_jd = oracle.jd_of("2018-07-27T17:01:09")
    kinds = []
    for longitude in (-80, -62, -43, -20, 60, 150, 172, -169, -140):
        site, expected = (10, longitude), ""
        for kind, span_min in reversed(spans_min.items()):
            altitude_deg = by_erfa("moon", start_jd + np.linspace(*span_min, 4) / 1440, site)[2]
            expected = kind if altitude_deg.max() > -0.82 else expected
        assert seen("2018-07-27", site).row["local_kind"] == expected
        kinds.append(expected)
    assert set(kinds) == {"", *spans_min}


def test_a_total_eclipse_of_which_only_the_penumbra_is_seen():
    found = seen("2018-07-27", (10, -65))
    rising = found.here.where(phase="moonrise")
    assert (found.row["kind"], found.row["local_kind"]) == ("total", "penumbral")
    assert np.isnan(rising["magnitude"])
    # The Moon takes from 22:19 to 23:29 UT to leave the penumbra, which is 1.1 diameters wide.
    left_min = (np.datetime64("2018-07-27T23:29") - rising["time"]).astype(int) / 60
    assert found.row["local_magnitude"] == approx(1.1 * left_min / 70, abs=0.05)
    assert found.row["local_magnitude"] == rising["penumbral_magnitude"]
    assert "of the diameter in the penumbra; the Moon leaves the penumbra at 23:" in said(
        "2018-07-27", (10, -65)
    )


@pytest.mark.parametrize(
    ("site", "horizon", "kind"),
    [
        ((39.57, 2.65), "sea-level", "total"),
        ((39.57, 2.65), "5", "partial"),
        ((38.2, 9), "0", "partial"),
    ],
)
def test_totality_behind_the_horizon_leaves_a_partial_eclipse(site, horizon, kind):
    # At Palma the Sun is some 2° high in totality.
    found = seen("2026-08-12", site, horizon=horizon)
    assert found.row["local_kind"] == kind
    setting = found.here.where(phase="sunset")
    sun, sun_km, altitude_deg = by_erfa("sun", setting["jd_tt"], site)
    moon, moon_km, _ = by_erfa("moon", setting["jd_tt"], site)
    covered = (696_000 / sun_km + 1738 / moon_km - erfa.sepp(sun, moon)) / (2 * 696_000 / sun_km)
    assert setting["magnitude"] == approx(covered, abs=0.001)
    # A skyline of 5° has 10′ of refraction.
    assert altitude_deg == approx(5 - 26 / 60 if horizon == "5" else -50 / 60, abs=0.02)
    if kind == "partial":
        assert found.row["local_magnitude"] == setting["magnitude"]
        text = said("2026-08-12", site, horizon=horizon)
        (percent,) = re.findall(r"sets at \S+ with (\d+)% of the diameter covered\.$", text)
        assert int(percent) == approx(100 * covered[0], abs=0.6)


def test_the_sun_sets_and_rises_again_during_a_transit_in_iceland():
    # NASA's account of the transit singles out Iceland, and the sea south of Australia.
    assert said("2012-06-06", REYKJAVIK).count("with the planet on its disc") == 2
    horizon = seen("2012-06-06", REYKJAVIK).here["horizon"].tolist()
    assert horizon == ["above", "above", "on", "below", "on", "above", "above"]


def test_a_sun_that_is_up_only_between_the_contacts_still_shows_the_transit():
    found = seen("2012-06-06", (-66, 140))
    assert found.here.where(horizon="above")["phase"].tolist() in ([], ["greatest"])
    assert found.here.where(horizon="on")["phase"].tolist() == ["sunrise", "sunset"]
    assert (found.row["local_kind"], found.row["visibility"]) == ("transit", "part")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            ("2024-04-08", (41.0341, -83.6523), "America/New_York"),
            "From X the eclipse is total. It begins at 13:56; totality begins at 15:11 and lasts"
            " 3 min 4",
        ),
        (
            ("2024-10-02", (-48.2051, -70.6549)),
            "; the ring forms at 20:22 and lasts 6 min ",
        ),
        (
            ("2018-07-27", LONDON, "Europe/London"),
            "From X the eclipse is total. The Moon rises at 20:49 in total eclipse; totality ends",
        ),
        (("2018-07-27", LONDON, "Europe/London", "pt"), "A Lua nasce às 20:49 em eclipse total;"),
        (("2018-07-27", LONDON, "Europe/London", "it"), "La Luna sorge alle 20:49 in eclisse"),
        (("2018-07-27", LONDON, "Europe/Rome"), "leaves the umbra at 00:19 on 28 July 2018."),
        (("2018-07-27", NEW_YORK), "not seen from X, where the Moon is below the horizon."),
        (("2024-10-02", LONDON), "not seen from X, which lies outside the Moon’s shadow."),
        (("2012-06-06", (-23, -30)), "not seen from X, where the Sun is below the horizon."),
        # Just outside the path, at San Antonio.
        (("2024-04-08", (29.42, -98.49)), "with more than 99% of the diameter covered"),
    ],
)
def test_the_sentences(arguments, expected):
    assert expected in said(*arguments)


def test_times_name_their_clock_if_it_changes_meanwhile():
    # The eclipse of July is moved to the night on which Britain’s clocks went back.
    found = seen("2018-07-27", (10, 60))
    shift = np.datetime64("2018-10-28T01:00") - np.datetime64("2018-07-27T20:00")
    row, phases = (
        replace(table, data={**table.data, "time": table["time"] + shift})
        for table in (found.row, found.phases)
    )
    text = what_the_site_sees(row, phases, "X", Formatter(timezone="Europe/London"))
    assert "00:24\xa0BST" in text
    assert "03:19\xa0GMT" in text


def test_an_edition_stored_without_the_facts_gets_no_sentence():
    found = seen("2018-07-27", LONDON)
    data = {name: values for name, values in found.row.data.items() if name != "local_kind"}
    assert what_the_site_sees(replace(found.row, data=data), found.phases, "X", Formatter()) == ""


def test_the_site_and_the_book_print_the_sentences(folder):
    book = " ".join(pdf_pages(folder / "almanac-2027.pdf"))
    for text in (book, Page(folder / "eclipses.html").text):
        words = " ".join(text.split())
        assert "2 August 2027 From Greenwich the eclipse is partial. It begins at 08:0" in words
        assert "17 August 2027 The eclipse is not seen from Greenwich, where the Moon" in words
        assert "circumstances Greenwich (51° 28.7′ N, 0° 00.0′ E) · Times in UT · Horizon" in words


def test_the_local_columns_have_the_kind_and_times_that_are_seen():
    """Espenak's times here, outside the total path, are 17:48:08, 19:04:48 and 20:18:34."""
    row = seen("2024-04-08", (29.0181, -80.9481), timezone="America/New_York").row
    names = "name", "local_name", "local_date", "local_begins", "local_greatest", "local_ends"
    assert [str(row[name][0]) for name in names] == [
        "total-sun", "partial-sun", "2024-04-08", "13:48", "15:05", "16:19",
    ]  # fmt: skip


def test_the_local_times_are_cut_at_the_horizon_and_dated_by_the_site():
    # Espenak's for Los Angeles, where the Sun set during the transit of 6 June by UT.
    found = seen("2012-06-06", (34.05, -118.24), timezone="America/Los_Angeles")
    sunset = found.here.where(phase="sunset")["time"][0] + np.timedelta64(30 - 7 * 3600, "s")
    names = "local_date", "local_begins", "local_greatest", "local_ends"
    expected = ["2012-06-05", "15:06", "18:26", str(sunset)[11:16]]
    assert [str(found.row[name][0]) for name in names] == expected


def test_the_local_table_never_gives_the_worldwide_eclipse(folder):
    book = " ".join(" ".join(pdf_pages(folder / "almanac-2027.pdf")).split())
    rows = [" ".join(row) for row in Page(folder / "eclipses.html").rows.values()]
    for text in book, " ".join(rows):
        assert "Eclipse of the Sun: not seen Feb 6 – –" in text
        assert re.search(r"Partial eclipse of the Sun Aug 2 08 0\d 09 0\d (09 5|10 0)\d 0\.5", text)
    assert "Area hidden" in Page(folder / "eclipses.html").text


def test_only_a_solar_eclipses_own_table_warns_about_the_eyes():
    edition = computed(2027, chapters="eclipses")
    phases = edition["eclipse-phases"]
    printed = list(listings(phases, formatter_of(edition)))
    assert [len(each.notes) for each in printed] == [1, 0, 0, 1, 0]
    assert "solar filter" in printed[0].notes[0]
    # One table of several eclipses warns, though its first is of the Moon.
    mixed = replace(phases.where(eclipse=(3, 4)), views=(replace(phases.views[0], by=""),))
    assert next(listings(mixed, formatter_of(edition))).notes == printed[0].notes


def test_every_page_that_times_a_solar_eclipse_warns_about_the_eyes(folder):
    pages = [" ".join(page.split()) for page in pdf_pages(folder / "almanac-2027.pdf")]
    timed = [
        page
        for page in pages
        if re.search(r"(Total|Annular|Partial) eclipse of the Sun", page)
        and re.search(r"\b[0-2]\d[ :][0-5]\d\b", page)
        and "CONTENTS" not in page.upper()[:60].replace(" ", "")
    ]
    assert len(timed) >= 6
    assert [page[:80] for page in timed if "without a solar filter" not in page] == []
