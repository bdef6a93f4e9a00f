"""Makes a PDF page of a canvas alone, for PDFium to read back."""

import io

import pikepdf
import pypdfium2

from almanac.publish.book import fonts

PAGE_PT = 600


def page_of(canvas):
    pdf = pikepdf.new()
    page = pdf.add_blank_page(page_size=(PAGE_PT, PAGE_PT))
    styles = ("regular", "italic", "bold")
    page.Resources = pikepdf.Dictionary(
        Font={f"/{each}": fonts.embed(pdf, each) for each in styles}
    )
    page.Contents = pdf.make_stream(canvas.content(0, PAGE_PT))
    file = io.BytesIO()
    pdf.save(file)
    return pypdfium2.PdfDocument(file.getvalue())[0]
