from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import computed
from support import sexagesimal as value_of

from almanac.edition import format as f
from almanac.edition.sexagesimal import read

# Values a hair from a whole minute are where rounding goes wrong.
AWKWARD = st.builds(
    lambda minutes, hair: minutes / 60 + hair, st.integers(-21600, 21600), st.floats(-1e-4, 1e-4)
)
ANGLES = st.floats(-360, 360) | AWKWARD
PLACES = st.integers(0, 4)


@given(ANGLES, PLACES)
def test_printing_rounds_to_the_nearest_and_never_shows_sixty(angle, places):
    fields = f.parts("° ′ ″", places, signed=True).fields(angle)
    exact = sum(Fraction(field.lstrip("+−")) / 60**rank for rank, field in enumerate(fields))
    assert abs(exact - abs(Fraction(angle))) * 3600 * 10**places <= 0.500001
    assert all(float(field) < 60 for field in fields[1:])
    assert fields[0].startswith("−") == (angle < 0 and exact > 0)


@given(ANGLES, PLACES)
def test_a_full_turn_prints_as_zero(angle, places):
    for printed, turn in ((f.circle(places), 360), (f.hours(places), 24)):
        value = value_of(" ".join(printed.fields(angle)))
        assert 0 <= value < turn
        assert abs((value - angle * turn / 360 + 1) % turn - 1) * 3600 * 10**places <= 0.5001


@given(st.integers(-(10**6), 10**6), st.integers(0, 6))
def test_exact_halves_go_away_from_zero(units, places):
    half = (Decimal(units) + Decimal("0.5")).scaleb(-places)
    expected = half.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    printed = f.decimal(places)
    assert printed.fields(float(half)) == [f"{expected:f}".replace("-", "−")]
    assert printed.columns(np.array([float(half)])) == [printed.fields(float(half))]
    assert printed.rounded(float(half)) == float(expected)


def test_the_suns_increments_are_those_of_the_nautical_almanac():
    increments = computed(2027, contents="increments")["increments"]
    degrees, minutes = increments.column("sun_deg").format.columns(increments["sun_deg"])
    assert minutes[:8] == ["00.0", "00.3", "00.5", "00.8", "01.0", "01.3", "01.5", "01.8"]
    seconds = (60 * increments["minute"] + increments["second"]).astype(int)
    # The Sun moves 2.5 tenths of a minute of arc in a second.
    tenths = [600 * int(d) + int(m.replace(".", "")) for d, m in zip(degrees, minutes, strict=True)]
    assert tenths == ((5 * seconds + 1) // 2).tolist()


@given(ANGLES)
def test_what_is_printed_reads_back(angle):
    text = " ".join(f.parts("° ′ ″", 3, signed=True).fields(angle))
    assert read(text).value == pytest.approx(angle, abs=0.00051 / 3600)


@pytest.mark.parametrize(
    ("printed", "value", "text"),
    [
        (f.hours(2), 359.9999999, "0 00 00.00"),
        (f.parts("° ′", signed=True), -0.2, "−0 12"),
        (f.decimal(2, signed=True), -0.004, "0.00"),
        (f.parts("d h m"), 92.99999, "93 00 00"),
        (f.parts("m s", 2, signed=True, scale=1 / 60), -851.846, "−14 11.85"),
        (f.clock(), float("nan"), "  "),
    ],
)
def test_examples(printed, value, text):
    assert " ".join(printed.fields(value)) == text


@pytest.mark.parametrize(
    "text",
    [
        "-8.43",
        "−8,43",
        "8.43W",
        "W 8.43",
        "8°25′48″W",
        "8 25 48 w",
        "8º25'48''W",
        "-8:25:48",
        "- 8d25m48s",
        "8°25.8′ S",
        "8d25m48sS",
        "-8°25′48″,0",
        "-843e-2",
        "8 25 48 West",
    ],
)
def test_angles_as_people_write_them(text):
    assert read(text).value == pytest.approx(-8.43)


def test_a_sign_survives_zero_degrees():
    assert read("-0 12 30").value == pytest.approx(-12.5 / 60)


@pytest.mark.parametrize(
    "text", ["", "north", "8 61", "-8W", "8.5 30", "1 2 3 4", "8″25°", "nan", "1.2.3"]
)
def test_nonsense_is_refused(text):
    with pytest.raises(ValueError, match=r"it|its|minutes"):
        read(text)


@given(
    st.lists(st.floats() | st.integers(-(10**7), 10**7).map(lambda ticks: ticks / 7200)),
    st.sampled_from(
        [f.hours(2), f.circle(1, "° ′"), f.decimal(0), f.decimal(7), f.parts("d h m", signed=True)]
    ),
)
def test_a_column_is_spelt_as_its_values_are(values, printed):
    rows = zip(*printed.columns(np.array(values, float)), strict=True)
    assert list(map(list, rows)) == [printed.fields(value) for value in values]
