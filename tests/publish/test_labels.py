"""Headings and labels stand with the quantities that they name.

The proofreader holds the pages to the edition's descriptor, which comes from the code under test.
It cannot see two words change places in a declaration, so those of the tables are written out here.
"""

import pytest
from proofreader import check_site
from proofreader.stored import Edition

from almanac.contents.catalogue import find_table

CHAPTERS = "moon,stars,satellites,minor-planets,eclipses,observing,local,lunars,tables"
# Each heading follows that of its group.
HEADINGS = {
    "moon-physical": {
        "libration_longitude_deg": "Libration Long.",
        "libration_latitude_deg": "Libration Lat.",
        "colongitude_deg": "Sun Colong.",
        "axis_angle_deg": "Position angle Axis",
        "bright_limb_deg": "Position angle Limb",
    },
    "star-constants-british": {
        **{letter: f"For right ascension {letter}" for letter in "abcd"},
        **{f"{letter}_prime": f"For declination {letter}′" for letter in "abcd"},
    },
    "star-constants-airy": {
        **{letter: f"For right ascension {letter}" for letter in "efghl"},
        **{f"{letter}_prime": f"For declination {letter}′" for letter in "efghl"},
    },
    "star-variations": {
        "ra_variation_s_yr": "Right ascension v",
        "ra_secular_s": "Right ascension s",
        "dec_variation_arcsec_yr": "Declination v′",
        "dec_secular_arcsec": "Declination s′",
    },
    "jupiter-moon-nights": {"begins": "Begins", "ends": "Ends"},
    "minor-planets": {"ra_j2000_deg": "R.A.", "dec_j2000_deg": "Dec.", "magnitude": "Mag."},
    "eclipses": {
        "saros": "Saros",
        "magnitude": "Magnitude",
        "penumbral_magnitude": "Penumbral magnitude",
        "path_width_km": "Path width",
    },
    "eclipse-tracks": {
        "north_latitude_deg": "Northern limit Latitude",
        "central_longitude_deg": "Central line Longitude",
        "south_latitude_deg": "Southern limit Latitude",
        "duration_s": "Duration",
        "path_width_km": "Width",
    },
    "occultations": {
        "position_angle_deg": "P.A.",
        "cusp_angle_deg": "Cusp",
        "moon_altitude_deg": "Moon Alt.",
        "moon_azimuth_deg": "Moon Az.",
        "sun_altitude_deg": "Sun Alt.",
    },
    "meteor-showers": {
        "start_month": "Active First day",
        "end_month": "Active Last day",
        "radiant_altitude_deg": "Radiant at its highest Altitude",
        "moon_altitude_deg": "Moon Altitude",
    },
    "local-days": {
        "sun_rise_azimuth_deg": "Sun’s azimuth Rise",
        "moon_set_azimuth_deg": "Moon’s azimuth Set",
        "sun_noon_altitude_deg": "Noon alt.",
        "day_length_change_s": "Day’s gain",
    },
    "lunar-days": {"distance_3h_deg": "3ʰ Dist.", "log_21h": "21ʰ P.L."},
    "lunar-elements": {
        "moon_semidiameter_arcmin": "Moon SD",
        "moon_hp_arcmin": "Moon HP",
        "sun_gha_deg": "Sun GHA",
        "venus_hp_arcmin": "Venus HP",
    },
    "sidereal-hours": {"to_mean_s": "To mean", "to_sidereal_s": "To sidereal"},
    "sidereal-minutes": {
        "minutes_to_mean_s": "Minutes To mean",
        "seconds_to_sidereal_s": "Seconds To sidereal",
    },
    "solar-months": {
        "common_perigee_deg": "Common year Perigee",
        "leap_moon_node_deg": "Leap year Node",
    },
    "solar-nutation": {"by_node_arcsec": "Nutation By node", "by_sun_arcsec": "Nutation By Sun"},
}
LABELS = {
    ("minor-planet-events", "kind"): {
        "opposition": "at opposition",
        "conjunction": "in conjunction",
        "retrograde": "turns retrograde",
        "direct": "turns direct",
    },
    ("jupiter-moon-nights", "phenomenon"): {
        "transit": "In transit",
        "shadow": "Shadow",
        "occultation": "Occulted",
        "eclipse": "In eclipse",
    },
    ("occultations", "limb"): {"dark": "dark", "bright": "bright"},
    ("occultations", "cusp"): {"north": "N", "south": "S"},
    ("meteor-showers", "prospects"): {
        "good": "Dark sky",
        "moonlit": "Bright moonlight",
        "before-moonrise": "Watch before moonrise",
        "after-moonset": "Watch after moonset",
    },
    ("sunrise-extremes", "event"): {
        "earliest-sunrise": "Earliest sunrise",
        "latest-sunrise": "Latest sunrise",
        "earliest-sunset": "Earliest sunset",
        "latest-sunset": "Latest sunset",
    },
    ("lunar-days", "side"): {"east": "E", "west": "W"},
}


@pytest.fixture(scope="module")
def site(built):
    return built(f"2027 --chapters {CHAPTERS} --place Coimbra --format html")


@pytest.fixture(scope="module")
def report(site):
    report = check_site(site)
    assert report.faults == []
    return report


@pytest.mark.parametrize("table", HEADINGS)
def test_each_column_is_under_its_own_heading(report, table):
    printed = {name: " ".join(report.headings[table, name][:2]).strip() for name in HEADINGS[table]}
    assert printed == HEADINGS[table]


@pytest.mark.usefixtures("report")
def test_each_stored_word_has_its_own_label(site):
    tables = Edition(site).tables
    for (table, column), labels in LABELS.items():
        assert labels.items() <= tables[table].fields[column].labels.items()


def test_the_stars_constants_are_under_the_name_of_their_notation(report):
    titles = {table: title for title, table, _, _ in report.cells}
    assert "British Association" in titles["star-constants-british"]
    assert "Airy" in titles["star-constants-airy"]


@pytest.mark.parametrize(
    ("table", "headings"),
    [
        ("month-days", {"dusk": "Dusk", "dawn": "Dawn"}),
        ("approaches", {"separation_deg": "Separation", "elongation_deg": "Elongation"}),
        ("planet-nights", {"start_time": "Seen from", "end_time": "Seen until", "time": "Highest"}),
        ("club-events", {"at": "From", "until_at": "Until", "title": "Event", "place": "Where"}),
        (
            "minor-planet-orbits",
            {
                "epoch_date": "Epoch",
                "perihelion_jd": "Perihelion",
                "perihelion_au": "*q*",
                "eccentricity": "*e*",
                "inclination_deg": "*i*",
                "node_deg": "Node",
                "argument_deg": "ω",
            },
        ),
    ],
)
def test_tables_outside_the_sample_site_declare_their_own_headings(table, headings):
    declared = find_table(table)[1].table
    assert {name: declared.column(name).heading for name in headings} == headings
