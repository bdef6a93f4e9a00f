"""The navigators' star charts, read back from the site."""

import numpy as np
import pytest
from drawings import centre, rows, site_figures


def named_stars(folder, figure):
    """Each red label, with its star's row for the middle of the year."""
    places = rows(folder, "nautical-stars")
    places = [row for row in places if row["date"] == places[len(places) // 2]["date"]]
    stars = {f"{row['name']} {int(row['number'] or 0) or ''}".strip(): row for row in places}
    labels = [label for label in figure.labels if label.colour == "red"]
    assert len(labels) > 12
    return [(label, stars[label.text]) for label in labels]


def assert_names(figure, label, point):
    """A star's dot is at the point, and the label stands beside it or is tied to it by a line."""
    assert abs(figure.dots() - point).min() < 0.5, label.text
    leaders = [mark.points for mark in figure.marks if mark.stroke == "red"]
    is_tied = any(abs(start - point) < 0.5 and label.gap(end) < 2.5 for start, end in leaders)
    assert is_tied or label.gap(point) < 7, label.text


@pytest.mark.parametrize("start_deg", [0, 180])
def test_a_star_of_the_belt_is_at_its_sha_and_declination(nautical_folder, start_deg):
    figure = site_figures(nautical_folder / "nautical.html")[f"chart-equator-{start_deg}"]
    (frame,) = figure.frames
    sha, declination = frame.numbers(frame.below), frame.numbers(frame.beside)
    # SHA grows westwards, and on the sky west is to the right of north.
    assert sha.per_point > 0 and declination.per_point > 0
    for label, star in named_stars(nautical_folder, figure):
        sha_deg = (star["sha_deg"] - start_deg + 90) % 360 + start_deg - 90
        assert_names(figure, label, complex(sha.place(sha_deg), declination.place(star["dec_deg"])))


@pytest.mark.parametrize(("name", "pole"), [("north", 1), ("south", -1)])
def test_a_star_of_a_polar_chart_is_at_its_sha_and_declination(nautical_folder, name, pole):
    figure = site_figures(nautical_folder / "nautical.html")[f"chart-{name}"]
    equator = figure.outlines(stroke="faint")[0]
    middle = centre(equator)
    equator_pt = abs(equator - middle).mean()
    zero = 1 if pole > 0 else -1

    def place(sha_deg, dec_deg):
        # Seen from below, the sky turns westwards anticlockwise round the north pole.
        turn = zero * np.exp(1j * pole * np.radians(sha_deg))
        return middle + equator_pt * (90 - pole * dec_deg) / 90 * turn

    for label, star in named_stars(nautical_folder, figure):
        assert_names(figure, label, place(star["sha_deg"], star["dec_deg"]))
    scale = [label for label in figure.labels if label.text.endswith("°")]
    assert len(scale) > 6
    for label in scale:
        value_deg = float(label.text[:-1].replace("−", "-"))
        is_declination = label.text[0] in "+−"
        point = place(15, value_deg) if is_declination else place(value_deg, pole * 38)
        assert label.gap(point) < 7, label.text
