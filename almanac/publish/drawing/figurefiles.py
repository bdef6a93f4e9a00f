"""A figure as an SVG, PDF or PNG file that needs no font or stylesheet from elsewhere."""

import base64
import io
import warnings
from html import escape

from almanac.errors import AlmanacWarning
from almanac.publish.book import fonts
from almanac.publish.book.canvas import Canvas
from almanac.publish.drawing.drawing import Drawing
from almanac.publish.drawing.pdf import paint
from almanac.publish.drawing.style import PAPER
from almanac.publish.drawing.svg import drawing_svg
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.markup import plain
from almanac.publish.notices import data_notices, font_notices
from almanac.publish.template_files import FONTS

PNG_DPI = 300
FONT_RULES = {"regular": "", "italic": "font-style:italic;", "bold": "font-weight:bold;"}


def svg_file(figure: PrintedFigure, width_pt: float, height_pt: float) -> bytes:
    """Return SVG on a ground of its own, with the letters that it uses embedded."""
    drawing = Drawing(width_pt, height_pt)
    figure.draw(drawing)
    faces = [
        _font_face(style, letters)
        for style in FONTS
        if (letters := "".join(text.text for text in drawing.texts if text.style == style))
    ]
    opening, rest = drawing_svg(drawing, figure.id).split("\n", 1)
    lines = [
        opening.replace("<svg", '<svg role="img"', 1),
        f"<title>{escape(plain(figure.title))}</title>",
        f"<desc>{escape(plain(figure.caption))}</desc>",
        f"<metadata>{escape(data_notices() + font_notices(), quote=False)}</metadata>",
        f"<style>{''.join(faces)}</style>",
        f'<rect width="100%" height="100%" style="fill:{PAPER}"/>',
        rest,
    ]
    return "\n".join(lines).encode()


def pdf_file(figure: PrintedFigure, width_pt: float, height_pt: float) -> bytes:
    """Return a PDF of one page, which the figure fills."""
    import pikepdf

    canvas = Canvas()
    paint(figure, canvas, 0, 0, width_pt, height_pt)
    for stray in canvas.strays:
        warnings.warn(
            f"The label {stray.text!r} is left out, since the font lacks one of its letters. "
            "An SVG file would have it.",
            AlmanacWarning,
            stacklevel=1,
        )
    file = io.BytesIO()
    with pikepdf.new() as pdf:
        page = pdf.add_blank_page(page_size=(width_pt, height_pt))
        embedded = {f"/{style}": fonts.embed(pdf, style) for style in FONTS}
        page.Resources = pikepdf.Dictionary(Font=embedded)
        page.Contents = pdf.make_stream(canvas.content(0, height_pt))
        pdf.docinfo.Title = plain(figure.title)
        pdf.docinfo.Subject = plain(figure.caption)
        pdf.docinfo.Copyright = data_notices()
        pdf.save(file, deterministic_id=True, min_version="1.7")
    return file.getvalue()


def png_file(figure: PrintedFigure, width_pt: float, height_pt: float) -> bytes:
    """Return the PDF's page as a picture on white, fine enough to print."""
    import pypdfium2
    from PIL.PngImagePlugin import PngInfo

    notices = PngInfo()
    notices.add_text("Copyright", data_notices())
    file = io.BytesIO()
    with pypdfium2.PdfDocument(pdf_file(figure, width_pt, height_pt)) as pdf:
        picture = pdf[0].render(scale=PNG_DPI / 72).to_pil()
        picture.save(file, "PNG", dpi=(PNG_DPI, PNG_DPI), pnginfo=notices)
    return file.getvalue()


def _font_face(style: str, letters: str) -> str:
    """Return the CSS rule that holds these letters of one of our fonts."""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    subsetter = subset.Subsetter()
    subsetter.populate(text=letters)
    file = io.BytesIO()
    with TTFont(FONTS[style], recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(file)
    source = f"url(data:font/woff;base64,{base64.b64encode(file.getvalue()).decode()})"
    return f"@font-face{{font-family:'Almanac Text';{FONT_RULES[style]}src:{source}}}"


WRITERS = {"svg": svg_file, "png": png_file, "pdf": pdf_file}
