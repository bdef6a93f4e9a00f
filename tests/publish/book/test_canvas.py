"""What the canvas draws, read back by PDFium."""

import numpy as np
from canvas_pages import page_of
from pytest import approx

from almanac.publish.book.canvas import Canvas, column_operands
from almanac.publish.figures.shapes import phase

RED, GREEN, BLUE = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def pixels_of(canvas):
    """Rows from the top, with one pixel to a point and channels from 0 to 1."""
    return np.array(page_of(canvas).render().to_pil().convert("RGB")) / 255


def test_a_rows_cells_start_or_end_at_their_columns_edges_even_after_an_empty_one():
    cells = [
        *column_operands(["May"], 1000, starts_there=True),
        *column_operands([""], 5000, starts_there=False),
        *column_operands(["−12.5"], 4000, starts_there=False),
        *column_operands(["N"], 2000, starts_there=True),
    ]
    canvas = Canvas()
    canvas.write_row(cells, 50, 100, 10)
    text = page_of(canvas).get_textpage()
    letters = text.get_text_range()
    assert letters == "May −12.5 N"
    boxes = {letter: text.get_charbox(letters.index(letter), loose=True) for letter in "M5N"}
    assert (boxes["M"][0], boxes["5"][2], boxes["N"][0]) == approx((60, 150, 170), abs=0.01)


def test_a_colour_serves_only_the_text_that_asks_for_it():
    canvas = Canvas(text_colour=BLUE)
    canvas.rectangle(500, 500, 10, 10, GREEN)
    canvas.write("H", 0, 80, 80)
    canvas.write("H", 100, 80, 80, colour=RED)
    canvas.write_row(column_operands(["H"], 0, starts_there=True), 200, 80, 80)
    canvas.write_centred("H", 350, 80, 80, colour=GREEN)
    canvas.write("H", 400, 80, 80)
    pixels = pixels_of(canvas)
    letters = [pixels[:100, left : left + 100].reshape(-1, 3) for left in range(0, 500, 100)]
    darkest = [tuple(each[each.sum(axis=1).argmin()]) for each in letters]
    assert darkest == [BLUE, RED, BLUE, GREEN, BLUE]


def test_shapes_are_placed_from_the_top_left():
    canvas = Canvas()
    canvas.rectangle(10, 20, 30, 40, RED)
    canvas.rectangle(100, 20, 30, 40, GREEN, border_pt=2)
    canvas.fill_curves(300 + 100j + 50 * phase(0.5), BLUE)
    pixels = pixels_of(canvas)
    red, green, blue = (np.argwhere(abs(pixels - c).max(axis=2) < 0.5) for c in (RED, GREEN, BLUE))
    assert (*red.min(axis=0), *red.max(axis=0), len(red)) == (20, 10, 59, 39, 30 * 40)
    assert len(green) == 32 * 42 - 28 * 38
    assert (*blue.min(axis=0), *blue.max(axis=0)) == (50, 300, 149, 349)
    assert len(blue) == approx(np.pi * 50**2 / 2, rel=0.01)
