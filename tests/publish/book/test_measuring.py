"""The steps that measure tables and choose page breaks."""

from hypothesis import given
from hypothesis import strategies as st

from almanac.publish.book.bands import even_runs
from almanac.publish.book.canvas import Canvas
from almanac.publish.book.drawn.breaking import Slice, break_pages
from almanac.publish.book.fitting import fit, measure
from almanac.publish.book.geometry import FlexibleHeight
from almanac.publish.document import Field, PrintedColumn

ROWS = [Slice(FlexibleHeight(9, 10, 14), (("title", FlexibleHeight.fixed(20)),))] * 21


def counts(pages):
    return [page.stop - page.start for page in pages]


def test_pages_come_out_evenly_full():
    assert counts(break_pages(ROWS, 105)) == [7, 7, 7]


def test_one_more_page_can_be_asked_for():
    assert sorted(counts(break_pages(ROWS, 105, other_parity=True))) == [5, 5, 5, 6]


def test_a_page_that_text_will_follow_is_not_stretched():
    (page,) = break_pages(ROWS[:3], 105, is_open=True)
    assert (page.stretch, page.spare_pt) == (0, 0)


@given(st.integers(1, 90), st.integers(1, 12))
def test_lengths_side_by_side_hold_every_row_and_are_level(group_count, count):
    groups = [range(5 * at, 5 * at + 5) for at in range(group_count)]
    runs = even_runs(groups, count)
    assert [group for run in runs for group in run] == groups
    assert len(runs) == min(count, group_count)
    assert max(map(len, runs)) - min(map(len, runs)) <= 1


def test_long_text_wraps_before_the_type_shrinks():
    column = measure(PrintedColumn("Event", (Field(["word " * 80], left=True),)))
    fitted = fit([column, column], 486, 9.5, 8)
    assert fitted.size_pt >= 8
    assert fitted.columns[-1].span.stop * fitted.size_pt / 1000 <= 486.01


def test_letters_that_the_font_lacks_are_left_to_another():
    canvas = Canvas()
    canvas.write("织女星", 10, 20, 9)
    assert [stray.text for stray in canvas.strays] == ["织女星"]
