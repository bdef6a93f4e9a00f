"""Paints a figure on a page of the book, with PDF's own operators (ISO 32000-1, section 8)."""

from almanac.publish import metrics
from almanac.publish.book.canvas import Canvas, Stray, colour_operands, glyph_codes
from almanac.publish.drawing.drawing import Drawing, Shape, Text
from almanac.publish.drawing.style import INK, channels
from almanac.publish.figures.printed import PrintedFigure

STEPS = {"M": "%g %g m\n", "L": "%g %g l\n", "C": "%g %g %g %g %g %g c\n", "Z": "h\n"}
# The share of a text's width that lies before its anchor.
BEFORE_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}


def paint(
    figure: PrintedFigure,
    canvas: Canvas,
    left_pt: float,
    top_pt: float,
    width_pt: float,
    height_pt: float,
) -> None:
    """Draw a figure on a canvas, in the box that has this top left corner and size."""
    drawing = Drawing(width_pt, height_pt)
    figure.draw(drawing)
    bottom_pt = top_pt + height_pt
    operators = [f"1 0 0 1 {left_pt:.2f} {-bottom_pt:.2f} cm 1 j"]
    operators += [_shape_operators(shape) for shape in drawing.shapes]
    operators.append("BT")
    for text in drawing.texts:
        x_pt, y_pt = _start_pt(text)
        glyphs = glyph_codes(text.text, text.style)
        if glyphs is None:
            stray = Stray(text.text, left_pt + x_pt, bottom_pt - y_pt, text.size_pt, text.turned)
            canvas.strays.append(stray)
            continue
        turn = "0 1 -1 0" if text.turned else "1 0 0 1"
        operators.append(f"{_colour(text.colour)} rg /{text.style} {text.size_pt:g} Tf")
        operators.append(f"{turn} {x_pt:.2f} {y_pt:.2f} Tm<{glyphs}>Tj")
    operators.append("ET")
    canvas.add_graphics("\n".join(operators))


def _start_pt(text: Text) -> tuple[float, float]:
    """Return the point on the figure at which a text's baseline starts."""
    width_pt = metrics.width(text.text, text.style) * text.size_pt / 1000
    before_pt = BEFORE_ANCHOR[text.anchor] * width_pt
    if text.turned:
        return text.x_pt, text.y_pt - before_pt
    return text.x_pt - before_pt, text.y_pt


def _shape_operators(shape: Shape) -> str:
    operators = ["q"]
    if box := shape.clip:
        corner = f"{box.left:.2f} {box.bottom:.2f}"
        operators.append(f"{corner} {box.width:.2f} {box.height:.2f} re W n")
    if shape.fill:
        operators.append(f"{_colour(shape.fill)} rg")
    if pen := shape.pen:
        dashes = " ".join(map(str, pen.dashes_pt))
        operators.append(f"{_colour(pen.colour)} RG {pen.width_pt:.3g} w")
        operators.append(f"[{dashes}] 0 d {int(pen.round_ends)} J")
    operators.append(shape.path.spell(STEPS))
    if shape.fill:
        operators.append("B Q" if shape.pen else "f Q")
    else:
        operators.append("S Q")
    return " ".join(operators)


def _colour(colour: str) -> str:
    # The screen's soft black would be printed as a screen of dots, which blurs small type.
    if colour == INK:
        return "0 0 0"
    return colour_operands([channel / 255 for channel in channels(colour)])
