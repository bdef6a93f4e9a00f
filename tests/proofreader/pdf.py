"""The words, rules, links and bookmarks of a PDF, wherever in its structure they lie."""

import ctypes
import re
import struct
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

import pypdfium2
from pypdfium2 import raw

from proofreader.words import Word, extent, lines_of, phrases_of, squashed

THICKEST_RULE_PT = 5
LEAST_FOOT_MARGIN_PT = 20
SHORTEST_RULE_PT = 20
# PDFium puts a mark of its own for a hyphen that ends a line.
WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe]")


def _unchecked(function, result=ctypes.c_int):
    """Return a PDFium function without the checks of its arguments, which take most of its time."""
    return ctypes.PYFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value)


# Each is called about a million times for a nautical book.
GET_BOX = _unchecked(raw.FPDFText_GetLooseCharBox)
GET_OBJECT = _unchecked(raw.FPDFPage_GetObject, raw.FPDF_PAGEOBJECT)
GET_TYPE = _unchecked(raw.FPDFPageObj_GetType)


class Rule(NamedTuple):
    y: float
    left: float
    right: float


class Link(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    target: int


@dataclass(eq=False)
class Page:
    """Pages are numbered from 1. `words` are upright, and `slanting` are the rest."""

    number: int
    width: float
    height: float
    words: list
    slanting: list
    rules: list
    links: list

    @cached_property
    def lines(self):
        return lines_of(self.words)

    @cached_property
    def phrases(self):
        return [phrase for line in self.lines for phrase in phrases_of(line)]

    @cached_property
    def phrase_texts(self):
        return list(map(squashed, self.phrases))

    @cached_property
    def text(self):
        return "".join(self.phrase_texts)

    @cached_property
    def text_by_halves(self):
        """The text as it is read if it stands in two columns."""
        words = [word for line in self.lines for word in line]
        if not words:
            return ""
        middle = sum(extent(words)) / 2
        return squashed(sorted(words, key=lambda word: word.left > middle))


def read_pdf(path):
    """Return the pages, and the bookmarks as (title, page number) pairs."""
    with closing(pypdfium2.PdfDocument(path)) as document:
        pages = []
        for index in range(len(document)):
            with closing(document[index]) as page:
                width, height = page.get_size()
                words, slanting = _words(page, height)
                rules, links = _rules(page, height), list(_links(document, page, height))
            pages.append(Page(index + 1, width, height, words, slanting, rules, links))
        marks = [(mark.get_title(), mark.get_dest()) for mark in document.get_toc()]
        return pages, [(title, dest.get_index() + 1 if dest else 0) for title, dest in marks]


def _words(page, height):
    """Calls to PDFium are the cost, so only the two ends of a word are measured as a rule."""
    words, slanting, styles = [], [], {}
    box = raw.FS_RECTF()
    pointer, edges = ctypes.byref(box), struct.Struct("4f").unpack_from
    with closing(page.get_textpage()) as textpage:
        handle = textpage.raw

        def measure(index):
            GET_BOX(handle, index, pointer)
            left, top, right, bottom = edges(box)
            if not (style := styles.get((top, bottom))):
                style = styles[top, bottom] = _style(handle, index, height)
            return left, right, style

        characters = _characters(textpage)
        printed = characters.replace("\x02", "-").replace("\ufffe", "-")
        for match in WORD.finditer(characters):
            start, stop = match.span()
            text = printed[start:stop]
            left, right, (baseline, size, upright) = measure(start)
            if len(text) > 1:
                _, right, (last_baseline, _, _) = measure(stop - 1)
                in_one_piece = 0 < right - left < size * (0.6 * len(text) + 0.7)
                if upright and not (in_one_piece and abs(last_baseline - baseline) < 0.3 * size):
                    words += _pieces(text, map(measure, range(start, stop)))
                    continue
            (words if upright else slanting).append(Word(text, left, right, baseline, size))
    return words, slanting


def _characters(textpage):
    """Return one character for each of PDFium's indices."""
    text, count = textpage.get_text_range(), textpage.count_chars()
    if len(text) == count:
        return text
    return "".join(chr(raw.FPDFText_GetUnicode(textpage, index) or 32) for index in range(count))


def _style(handle, index, height):
    """Return a character's baseline, its size on the page, and whether it is upright."""
    matrix, x, y = raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    raw.FPDFText_GetMatrix(handle, index, matrix)
    raw.FPDFText_GetCharOrigin(handle, index, x, y)
    scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) ** 0.5
    size = raw.FPDFText_GetFontSize(handle, index) * scale
    return height - y.value, size, matrix.a > 0 and abs(matrix.b) < 0.01 * scale


def _pieces(text, measures):
    """Return the words of text that is drawn without a space but stands in several places."""
    words = []
    for character, (left, right, (baseline, size, _)) in zip(text, measures, strict=True):
        last = words[-1] if words else None
        on_line = last and abs(baseline - last.baseline) < 0.3 * size
        if on_line and last.left <= left < last.right + 0.2 * size:
            words[-1] = last._replace(text=last.text + character, right=right)
        else:
            words.append(Word(character, left, right, baseline, size))
    return words


def _rules(page, height):
    """Return the horizontal rules from the top, with those that meet end to end joined."""
    count = raw.FPDFPage_CountObjects(page)
    objects = map(GET_OBJECT, repeat(page.raw), range(count))
    strokes = [
        Rule(round(height - y, 1), left, right)
        for y, left, right in _strokes(objects, pypdfium2.PdfMatrix())
    ]
    rules = []
    for rule in sorted(strokes):
        if rules and rule.y == rules[-1].y and rule.left < rules[-1].right + 1:
            rules[-1] = rules[-1]._replace(right=max(rule.right, rules[-1].right))
        else:
            rules.append(rule)
    return [rule for rule in rules if rule.right - rule.left > SHORTEST_RULE_PT]


def _strokes(objects, outer):
    for each in objects:
        kind = GET_TYPE(each)
        if kind == raw.FPDF_PAGEOBJ_FORM and _matrix(each).f > LEAST_FOOT_MARGIN_PT:
            continue  # A figure, whose grid is no table. Other forms are as large as the page.
        if kind == raw.FPDF_PAGEOBJ_FORM:
            count = raw.FPDFFormObj_CountObjects(each)
            inside = (raw.FPDFFormObj_GetObject(each, index) for index in range(count))
            yield from _strokes(inside, _matrix(each).multiply(outer))
        elif kind == raw.FPDF_PAGEOBJ_PATH and raw.FPDFPath_CountSegments(each) <= 10:
            yield from _flat_parts(each, _matrix(each).multiply(outer))


def _flat_parts(path, matrix):
    """Yield a path's lines and thin boxes. A CSS border is what lies between two boxes."""
    x, y, parts = ctypes.c_float(), ctypes.c_float(), []
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not parts or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            parts.append([])
        parts[-1].append(matrix.on_point(x.value, y.value))
    boxes = []
    for points in parts:
        xs, ys = zip(*points, strict=True)
        boxes.append((min(xs), max(xs), min(ys), max(ys)))
    if len(parts) == 2 and min(map(len, parts)) >= 4:
        (left, right, *edges), (_, _, *others) = boxes
        boxes = [(left, right, *sorted(pair)) for pair in zip(edges, others, strict=True)]
        boxes = [box for box in boxes if box[3] - box[2] > 0.01]
    for left, right, bottom, top in boxes:
        if top - bottom < min(THICKEST_RULE_PT, (right - left) / 3):
            yield (top + bottom) / 2, left, right


def _matrix(page_object):
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(page_object, matrix)
    return pypdfium2.PdfMatrix.from_raw(matrix)


def _links(document, page, height):
    position, link, box = ctypes.c_int(0), raw.FPDF_LINK(), raw.FS_RECTF()
    while raw.FPDFLink_Enumerate(page, position, ctypes.byref(link)):
        if dest := raw.FPDFLink_GetDest(document, link):
            raw.FPDFLink_GetAnnotRect(link, box)
            top, bottom = sorted([height - box.top, height - box.bottom])
            target = raw.FPDFDest_GetDestPageIndex(document, dest) + 1
            yield Link(box.left, top, box.right, bottom, target)
