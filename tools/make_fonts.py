"""Make templates/fonts from the STIX General and DejaVu Sans files that matplotlib ships.

One family serves book, site and figures. It is STIX cut down to what an almanac needs, plus
fixed spaces, raised and lowered characters, and the symbols STIX lacks.
STIX reserves its name for unchanged copies, so the result is called Almanac Text.
"""

import shutil
from pathlib import Path

import matplotlib
from fontTools import subset
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

SOURCE = Path(matplotlib.get_data_path()) / "fonts/ttf"
TARGET = Path(__file__).parent.parent / "templates/fonts"
FAMILY = "Almanac Text"
STYLES = {"Regular": "STIXGeneral", "Italic": "STIXGeneralItalic", "Bold": "STIXGeneralBol"}

KEPT = [*range(0x20, 0x180), *range(0x384, 0x3D7), *range(0x400, 0x460), *range(0x2010, 0x2035)]
UPRIGHT = "′″−±×·√≈≤≥→←↑↓□■●○◐◑☉☾☿♀♂♃♄♆"
FROM_DEJAVU = "♅☊♈♉♊♋♌♍♎♏♐♑♒♓"
SPACES = {0x2002: 500, 0x2003: 1000, 0x2004: 333, 0x2005: 250, 0x2006: 167, 0x2007: 500}
SPACES |= {0x2009: 200, 0x200A: 60, 0x202F: 200}
RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵈʰᵐˢ", "0123456789−dhms", strict=True))
LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))


def add(font: TTFont, code: int, pen: TTGlyphPen, advance: float) -> None:
    name, glyph = f"added{code:04X}", pen.glyph()
    font["glyf"][name] = glyph
    glyph.recalcBounds(font["glyf"])
    font["hmtx"][name] = round(advance), glyph.xMin
    font.setGlyphOrder(font["glyf"].glyphOrder)
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap[code] = name


def borrow(
    font: TTFont, character: str, donor: TTFont, model: str, scale: float = 1, rise: int = 0
) -> None:
    """Draw `character` as the donor's `model`, scaled and raised."""
    glyphs, name = donor.getGlyphSet(), donor.getBestCmap()[ord(model)]
    scale *= font["head"].unitsPerEm / donor["head"].unitsPerEm
    outline, pen = DecomposingRecordingPen(glyphs), TTGlyphPen(None)
    glyphs[name].draw(outline)
    outline.replay(TransformPen(pen, (scale, 0, 0, scale, 0, rise)))
    add(font, ord(character), pen, glyphs[name].width * scale)


def make(style: str, stem: str) -> None:
    font = TTFont(SOURCE / f"{stem}.ttf", recalcTimestamp=False)
    original, regular, dejavu = (
        TTFont(SOURCE / f"{name}.ttf") for name in (stem, "STIXGeneral", "DejaVuSans")
    )
    cutter = subset.Subsetter(
        subset.Options(layout_features=["kern"], name_IDs=["*"], notdef_outline=True)
    )
    cutter.populate(unicodes=KEPT + [ord(character) for character in UPRIGHT])
    cutter.subset(font)
    for character in UPRIGHT:
        if ord(character) not in font.getBestCmap():
            borrow(font, character, regular, character)
    for character in FROM_DEJAVU:
        borrow(font, character, dejavu, character, 0.92)
    for character, model in RAISED.items():
        borrow(font, character, original, model, 0.66, 300)
    for character, model in LOWERED.items():
        borrow(font, character, original, model, 0.66, -130)
    for code, advance in SPACES.items():
        add(font, code, TTGlyphPen(None), advance)
    postscript = f"{FAMILY.replace(' ', '')}-{style}"
    names = {1: FAMILY, 2: style, 3: postscript, 4: f"{FAMILY} {style}", 6: postscript}
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.string)
    font.save(TARGET / f"{postscript}.ttf")


if __name__ == "__main__":
    for style, stem in STYLES.items():
        make(style, stem)
    for licence in ("LICENSE_STIX", "LICENSE_DEJAVU"):
        shutil.copyfile(SOURCE / licence, TARGET / f"{licence}.txt")
