"""Embeds the fonts that the canvas writes with (ISO 32000-1, sections 9.7 and 9.10)."""

from typing import Any

from almanac.publish import metrics
from almanac.publish.template_files import FONTS

UNICODE_MAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""
MOST_PAIRS_IN_A_BLOCK = 100


def embed(pdf: Any, style: str) -> Any:
    """Return the font of one style, added to a pikepdf document."""
    from pikepdf import Dictionary, Name

    name = Name(f"/{FONTS[style].stem}")
    file = FONTS[style].read_bytes()
    # Where two letters share a glyph, the first is the one to copy out of the page.
    letters: dict[metrics.Glyph, str] = {}
    for letter, glyph in sorted(metrics.glyphs(style).items()):
        letters.setdefault(glyph, letter)
    descriptor = Dictionary(
        Type=Name.FontDescriptor,
        FontName=name,
        Flags=4,
        FontBBox=[-250, -300, 1100, 950],
        ItalicAngle=-16 if style == "italic" else 0,
        Ascent=750,
        Descent=-250,
        CapHeight=662,
        StemV=80,
        FontFile2=pdf.make_stream(file, Length1=len(file)),
    )
    glyphs = Dictionary(
        Type=Name.Font,
        Subtype=Name.CIDFontType2,
        BaseFont=name,
        CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
        CIDToGIDMap=Name.Identity,
        FontDescriptor=pdf.make_indirect(descriptor),
        W=[entry for number, width in sorted(letters) for entry in (number, [width])],
    )
    font = Dictionary(
        Type=Name.Font,
        Subtype=Name.Type0,
        BaseFont=name,
        Encoding=Name("/Identity-H"),
        DescendantFonts=[pdf.make_indirect(glyphs)],
        ToUnicode=pdf.make_stream(_unicode_map(letters).encode()),
    )
    return pdf.make_indirect(font)


def _unicode_map(letters: dict[metrics.Glyph, str]) -> str:
    """Return the table by which a reader turns glyphs back into text, to search or copy it."""
    pairs = [f"<{glyph.number:04x}><{ord(letter):04x}>" for glyph, letter in letters.items()]
    blocks = []
    for start in range(0, len(pairs), MOST_PAIRS_IN_A_BLOCK):
        block = pairs[start : start + MOST_PAIRS_IN_A_BLOCK]
        blocks.append(f"{len(block)} beginbfchar {' '.join(block)} endbfchar")
    return UNICODE_MAP.format("\n".join(blocks))


def share_files(pdf: Any) -> None:
    """Keep one copy of each font file, which every batch of pages has embedded anew."""
    from pikepdf import Dictionary

    files: dict[bytes, Any] = {}
    for item in pdf.objects:
        if isinstance(item, Dictionary) and "/FontFile2" in item:
            item.FontFile2 = files.setdefault(item.FontFile2.read_bytes(), item.FontFile2)
