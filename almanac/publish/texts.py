"""Turns an editor's Markdown into the HTML that the site and the book both print."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from markdown_it.common.normalize_url import normalizeLink
from markdown_it.common.utils import escapeHtml
from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from markdown_it.utils import OptionsDict
from markupsafe import Markup

from almanac.edition import markdown_syntax as syntax
from almanac.errors import AlmanacError
from almanac.publish import markup
from almanac.publish.document import PAGE_BREAK, Passage, PrintedText
from almanac.publish.language import Language
from almanac.publish.metrics import width
from almanac.publish.typography import set_typography

# A table whose longest words, side by side, are wider than this may not fit the smallest paper.
WIDEST_TABLE_EM = 27
COLUMN_GAP_EM = 1.4
# In such a table a longer word is broken, to leave room for the other columns.
LONGEST_WORD_EM = 9
# A table within both of these is kept on one page.
SHORT_ROWS, SHORT_LETTERS = 8, 500

# WeasyPrint tries every place for a hyphen, which is slow in a run longer than any real word.
_LONG_WORD = re.compile(r"[^ \t\n]{60,}")
_ITALICS = {"em_open": markup.ITALIC, "em_close": markup.END_ITALIC}
_BREAKS = ("softbreak", "hardbreak")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NOTE_HTML = {
    "footnote_ref": Markup(
        '<sup class="note-mark"><a id="{mark}" href="#{note}">{number}</a></sup>'
    ),
    "footnote_block_open": Markup('<ol class="footnotes">\n'),
    "footnote_open": Markup('<li id="{note}">'),
    "footnote_anchor": Markup(' <a class="back" href="#{mark}">↑</a>'),
    "footnote_close": Markup("</li>\n"),
    "footnote_block_close": Markup("</ol>\n"),
}


def printed_text(
    id: str, source: str, pictures: Mapping[str, bytes], language: Language | None = None
) -> PrintedText:
    """Return a stored text as a block. Its title is the heading that it opens with, if any."""
    tokens = syntax.parse(source, f"The text {id!r}", as_typed=True)
    titles = _take_picture_options(tokens)
    set_typography([*tokens, *titles], language or Language())
    _set_notes(tokens, id)
    for inline in (token for token in tokens if token.children):
        inline.children = list(_with_safe_links(inline.children or ()))
        for image in (child for child in inline.children if child.type == "image"):
            address = str(image.attrs["src"])
            if address not in pictures:
                raise AlmanacError(f"The edition lacks the picture {address!r}. Build it again.")
    passages = tuple(_passages(tokens))
    return PrintedText(id, passages[0].title if passages else "", (), passages)


def _take_picture_options(tokens: Sequence[Token]) -> list[Token]:
    """Give each picture the width that follows it. Return the titles, as paragraphs to be set."""
    titles = []
    for inline in tokens:
        for image, after in pairwise([*(inline.children or ()), inline]):
            if image.type != "image":
                continue
            if after.type == "text" and (found := syntax.WIDTH.match(after.content)):
                number, unit = found["number"].replace(",", "."), found["unit"] or "px"
                image.attrs["style"] = f"width:{number}{unit.lower()}"
                after.content = after.content[found.end() :]
            if title := str(image.attrs.get("title", "")):
                image.meta["caption"] = words = [Token("text", "", 0, content=title)]
                titles.append(Token("inline", "", 0, content=title, children=words))
    return titles


def _set_notes(tokens: Sequence[Token], text_id: str) -> None:
    """Make a numbered list of the footnotes, with links to each and back."""
    # A heading may be printed as a plain title, and then has no mark to come back to.
    headings = (words for block, words in pairwise(tokens) if block.type == "heading_open")
    in_headings = [
        dict(each.meta) for words in headings for each in words.children or () if each.meta
    ]
    for token in (each for block in tokens for each in block.children or [block]):
        if token.type == "footnote_anchor" and token.meta in in_headings:
            _replace(token, Markup())
        elif token.type in _NOTE_HTML:
            number = token.meta.get("id", 0) + 1
            mark = f"{text_id}-mark-{number}-{token.meta.get('subId', 0) + 1}"
            html = _NOTE_HTML[token.type].format(
                number=number, note=f"{text_id}-note-{number}", mark=mark
            )
            # A title is plain text, in which the mark is a raised figure.
            token.meta["plain"] = str(number).translate(_RAISED)
            _replace(token, html)


def _passages(tokens: Sequence[Token]) -> Iterator[Passage]:
    """Yield the text in pieces, cut before each heading that is not in a list or a quotation."""
    cuts = {n for n, token in enumerate(tokens) if token.type == "heading_open" and not token.level}
    for start, stop in pairwise(sorted({0, *cuts, len(tokens)})):
        if start in cuts:
            words = tokens[start + 1].children or []
            level, body = int(tokens[start].tag[1]), tokens[start + 3 : stop]
            yield Passage(level, _title(words), _html(words), _blocks_html(body))
        else:
            yield Passage(0, "", Markup(), _blocks_html(tokens[start:stop]))


def _title(tokens: Sequence[Token]) -> str:
    """Return inline tokens as one line of text, which keeps only its italics."""
    texts = (
        " "
        if token.type in _BREAKS
        else _ITALICS.get(token.type, markup.literal(token.meta.get("plain", token.content)))
        for token in tokens
    )
    return "".join(texts).strip()


def _words(token: Token) -> str:
    return markup.plain(_title(token.children or ()))


def _with_safe_links(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield the tokens, with only the words of any link that leads to an unknown kind of place."""
    is_allowed = True
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        address = str(token.attrs.get("href", ""))
        if syntax.OWN_ADDRESS.match(address):
            # `links.with_links` finds the place, once the whole edition is arranged.
            is_allowed, token.attrs = True, {"data-name": address[1:]}
        elif token.type == "link_open":
            is_allowed = bool(syntax.WEB_ADDRESS.match(address))
            token.attrs["href"] = normalizeLink(address)
            shown = address.removeprefix("mailto:")
            # Paper cannot be clicked, so the book prints an address that the words do not give.
            if following and following.content not in (shown, shown.partition("//")[2]):
                token.attrs["data-address"] = shown
        if is_allowed or token.type not in ("link_open", "link_close"):
            yield token


def _blocks_html(tokens: Sequence[Token]) -> Markup:
    for number, token in enumerate(tokens):
        if token.type in ("heading_open", "heading_close"):
            # Within a list or a quotation, a heading is no part of the page's outline.
            token.tag, token.attrs = "p", {"class": "run-in"} if token.nesting > 0 else {}
        elif token.type == "page_break":
            _replace(token, PAGE_BREAK)
        elif token.type == "table_open":
            end = next(n for n in range(number, len(tokens)) if tokens[n].type == "table_close")
            _replace(token, _table_opening(tokens[number:end]))
            _replace(tokens[end], Markup("</table></div>\n"))
        elif token.type == "ordered_list_open" and "start" in token.attrs:
            # WeasyPrint numbers a list by its counter alone.
            token.attrs["style"] = f"counter-reset:list-item {int(token.attrs['start']) - 1}"
        elif token.type == "paragraph_open" and (figures := _figures(tokens[number + 1])):
            end = next(n for n in range(number, len(tokens)) if tokens[n].type == "paragraph_close")
            token.hidden = tokens[end].hidden = True
            _replace(tokens[number + 1], figures)
    return _html(tokens)


def _replace(token: Token, html: Markup) -> None:
    token.type, token.content, token.children = "html_block", str(html), None


def _figures(paragraph: Token) -> Markup:
    """Return a figure for each picture of a paragraph that holds nothing else."""
    tokens = [token for token in paragraph.children or () if token.type not in _BREAKS]
    if any(token.type != "image" and (token.content.strip() or token.tag) for token in tokens):
        return Markup()
    figures = Markup()
    for image in (token for token in tokens if token.type == "image"):
        image.attrs.pop("title", "")
        caption = _html(image.meta.get("caption") or _without_pictures(image.children or ()))
        below = Markup("<figcaption>{}</figcaption>").format(caption) if caption else ""
        figures += Markup("<figure>{}{}</figure>\n").format(_html([image]), below)
    return figures


def _without_pictures(tokens: Sequence[Token]) -> list[Token]:
    return [token for token in _with_safe_links(tokens) if token.type != "image"]


def _table_opening(tokens: Sequence[Token]) -> Markup:
    """Return a table's opening tags, which give each column a share of the width by its words."""
    cells = [_words(token) for token in tokens if token.type == "inline"]
    count = sum(token.type == "th_open" for token in tokens)
    columns = [" ".join(cells[start::count]).split() for start in range(count)]
    longest_em = [max(map(width, words), default=0) / 1000 for words in columns]
    is_wide = sum(longest_em) + count * COLUMN_GAP_EM > WIDEST_TABLE_EM
    is_short = len(cells) <= count * (SHORT_ROWS + 1) and len("".join(cells)) <= SHORT_LETTERS
    shares = [min(word_em, LONGEST_WORD_EM) + COLUMN_GAP_EM for word_em in longest_em]
    widths = "".join(f'<col style="--share:{100 * each / sum(shares):.2f}%">' for each in shares)
    return Markup(
        '<div class="scroll{short}" tabindex="0" role="group" aria-label="{name}"><table{wide}>'
        '<caption class="unseen">{name}</caption><colgroup>{widths}</colgroup>\n'
    ).format(
        name=", ".join(filter(None, cells[:count])) or "—",
        short=" whole" if is_short else "",
        wide=Markup(' class="wide"') if is_wide else "",
        widths=Markup(widths),
    )


class _Renderer(RendererHTML):
    def image(self, tokens: Sequence[Token], idx: int, options: object, env: object) -> str:
        token = tokens[idx]
        token.attrs["alt"] = _words(token)
        return f"<img{self.renderAttrs(token)}>"

    def text(self, tokens: Sequence[Token], idx: int, options: object, env: object) -> str:
        return _LONG_WORD.sub(
            r'<span style="hyphens:manual">\g<0></span>', escapeHtml(tokens[idx].content)
        )

    def text_special(self, tokens: Sequence[Token], idx: int, options: object, env: object) -> str:
        """Return an escaped character or an address, which is printed as it was typed."""
        return self.text(tokens, idx, options, env)


def _html(tokens: Sequence[Token]) -> Markup:
    options = OptionsDict({"xhtmlOut": False, "breaks": False, "langPrefix": "", "highlight": None})  # type: ignore[typeddict-item]
    return Markup(_Renderer().render(tokens, options, {}))
