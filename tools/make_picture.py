"""Make the README's picture from the book for 2027: python tools/make_picture.py BOOK.pdf"""

import sys
from pathlib import Path

import pypdfium2
from PIL import Image

TITLES = (
    "The equation of time and its two parts",
    "Day numbers, Bessel’s notation",
    "The Moon, day by day",
    "Loop of Mars",
    "4. Total eclipse",
)
GAP_PX = 10


def main(path: str) -> None:
    book = pypdfium2.PdfDocument(path)
    marks = [(mark.get_title(), mark.get_dest().get_index()) for mark in book.get_toc()]
    indices = [next(index for name, index in marks if name.startswith(title)) for title in TITLES]
    pages = [book[index].render(scale=0.6).to_pil() for index in indices]
    width, height = pages[0].width + GAP_PX, pages[0].height + 2 * GAP_PX
    sheet = Image.new("RGB", (width * len(pages) + GAP_PX, height), "#d6d3ca")
    for number, page in enumerate(pages):
        sheet.paste(page, (GAP_PX + number * width, GAP_PX))
    sheet.quantize(128).save(Path(__file__).parent.parent / "docs/pages.png", optimize=True)


if __name__ == "__main__":
    main(sys.argv[1])
