import pytest

from almanac.chapters.nautical.daily_pages import DailyPages
from almanac.publish.formatter import Formatter
from almanac.publish.language import Language


@pytest.mark.parametrize(
    ("code", "labels"),
    [
        ("en", ["31 Jan", "Sun", "1 Feb", "Mon", "2 Feb", "Tue"]),
        ("pt", ["31 jan.", "Dom", "1 fev.", "Seg", "2 fev.", "Ter"]),
        ("it", ["31 gen", "Dom", "1 feb", "Lun", "2 feb", "Mar"]),
    ],
)
def test_a_spread_across_two_months_has_its_dates_in_every_language(nautical_edition, code, labels):
    spread = DailyPages(nautical_edition, Formatter(Language(code), 2021)).spread(10)
    left, right = spread.pages
    for page in (left, right):
        _, (by_hour,) = page.columns[0]
        texts = by_hour.columns[0].fields[0].texts
        assert [texts[row].strip() for row in (0, 1, 24, 25, 48, 49)] == labels
    _, (morning, _, by_day) = right.columns[1]
    assert [column.heading for column in morning.columns[-4:]] == ["31", "1", "2", "3"]
    assert by_day.columns[0].fields[0].texts == ["31", "1", "2"]
