"""Writes parsed Markdown out again, so that a stored text holds only what its pages print.

Link definitions, and the comments that people hide in them, make no tokens and so are left behind.
"""

import re
from collections.abc import Mapping, Sequence

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from almanac.edition.markdown_syntax import OWN_ADDRESS, PAGE_BREAKS, WEB_ADDRESS

_OTHER_MARK = {"-": "+", "+": "-", "*": "-", ".": ")", ")": "."}
_ALIGNMENTS = {"text-align:left": ":--", "text-align:center": ":-:", "text-align:right": "--:"}
# A line that begins so might open a block, unless it is indented.
_LIKE_A_BLOCK = re.compile(r"\n(?=[-+*_=#>|:`~]|\d+[.)]|\\(?:newpage|pagebreak))")


def write_markdown(tokens: Sequence[Token], pictures: Mapping[str, str]) -> str:
    """Return the text of tokens that were parsed `as_typed`.

    `pictures` gives the stored name for each address that the text shows.
    """
    for token in tokens:
        if token.type == "inline":
            token.content, token.children = _inline(token.children or (), pictures), None
    tokens = [token for token in tokens if token.type != "footnote_anchor"]
    return _blocks(SyntaxTreeNode(tokens).children) + "\n"


def _blocks(nodes: Sequence[SyntaxTreeNode], is_tight: bool = False) -> str:
    texts, mark = [], ""
    for node in nodes:
        if node.type.endswith("_list"):
            # Two lists with one mark would join, if only a comment had kept them apart.
            mark = _OTHER_MARK[mark] if node.markup == mark else node.markup
            texts.append(_list(node, mark))
        else:
            mark = ""
            ends_quotation = is_tight and node.type == "blockquote" and node.next_sibling
            texts.append(_block(node) + ("\n>" if ends_quotation else ""))
    return ("\n" if is_tight else "\n\n").join(texts)


def _block(node: SyntaxTreeNode) -> str:
    if node.type == "blockquote":
        return _prefixed(_blocks(node.children), "> ", "> ")
    if node.type in ("fence", "code_block"):
        fence = "`" * max([2, *map(len, re.findall("`+", node.content))]) + "`"
        code = node.content and node.content.removesuffix("\n") + "\n"
        return f"{fence}\n{code}{fence}"
    if node.type == "table":
        return _table(node)
    if node.type == "footnote_block":
        return _blocks(node.children)
    if node.type == "footnote":
        return _prefixed(_blocks(node.children), f"[^{node.meta['id'] + 1}]: ", "    ")
    if node.type == "page_break":
        return PAGE_BREAKS[0]
    if node.type == "hr":
        return "___"
    words = _LIKE_A_BLOCK.sub("\n    ", node.children[0].content)
    if node.type == "paragraph":
        return words
    if node.markup in ("=", "-"):
        # Under a bar, a longer rule would make a table.
        return f"{words}\n{node.markup * (1 if '|' in words else 3)}"
    return f"{node.markup} {words}" + (" #" if words.endswith("#") else "")


def _list(node: SyntaxTreeNode, mark: str) -> str:
    paragraphs = (
        each for item in node.children for each in item.children if each.type == "paragraph"
    )
    is_tight = all(paragraph.hidden for paragraph in paragraphs)
    items = []
    for item in node.children:
        opening = f"{item.info}{mark} "
        items.append(_prefixed(_blocks(item.children, is_tight), opening, " " * len(opening)))
    return ("\n" if is_tight else "\n\n").join(items)


def _prefixed(text: str, first: str, others: str) -> str:
    lines = enumerate(text.split("\n"))
    prefixed = ((others if number else first, line) for number, line in lines)
    return "\n".join(prefix + line if line else prefix.rstrip() for prefix, line in prefixed)


def _table(node: SyntaxTreeNode) -> str:
    rows = [row for part in node.children for row in part.children]
    cells = [
        [cell.children[0].content.replace("|", "\\|") for cell in row.children] for row in rows
    ]
    cells.insert(
        1, [_ALIGNMENTS.get(str(cell.attrs.get("style")), "---") for cell in rows[0].children]
    )
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def _inline(tokens: Sequence[Token], pictures: Mapping[str, str]) -> str:
    texts, link_ends = [], []
    for token in (each for each in tokens if each.content or each.type != "text"):
        if token.type == "link_open":
            address = str(token.attrs["href"])
            # Any other link prints as its words alone.
            is_kept = WEB_ADDRESS.match(address) or OWN_ADDRESS.match(address)
            target = _target(address, token) if is_kept else ""
            texts.append("<" if token.markup == "autolink" else "[")
            link_ends.append(">" if token.markup == "autolink" else f"]({target})")
        elif token.type == "link_close":
            texts.append(link_ends.pop())
        elif token.type == "image":
            stored = pictures.get(str(token.attrs["src"]))
            target = _target(stored, token) if stored else ""
            texts.append(f"![{_inline(token.children or (), {})}]({target})")
        elif token.type == "footnote_ref":
            texts.append(f"[^{token.meta['id'] + 1}]")
        elif token.type == "softbreak":
            texts.append(" \n" if texts and texts[-1].endswith("\\") else "\n")
        elif token.type == "hardbreak":
            # Spaces make a break only straight after a word.
            texts.append("  \n" if texts and texts[-1][-1:].strip() else "\\\n")
        else:
            texts.append(_typed(token))
    return "".join(texts)


def _typed(token: Token) -> str:
    if token.type == "code_inline":
        is_padded = token.content.strip() and {token.content[0], token.content[-1]} & {"`", " "}
        code = f" {token.content} " if is_padded else token.content
        return f"{token.markup}{code}{token.markup}"
    # Footnotes are numbered afresh, and a mark that had no note must not gain one.
    return token.content.replace("[^", "[\\^") if token.type == "text" else token.markup


def _target(address: str, token: Token) -> str:
    """Return what stands in the round brackets of a link or a picture."""
    title = _escaped(str(token.attrs.get("title", "")), "")
    return _escaped(address, " ()") + (f' "{title}"' if title else "")


def _escaped(text: str, others: str) -> str:
    special = rf'[\x00-\x1f"<>\\`{others}]|&(?=#?\w+;)'
    return re.sub(special, lambda found: f"&#{ord(found[0])};", text)
