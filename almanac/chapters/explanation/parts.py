"""What the Explanation's templates need: what is printed, its order, and the glossary."""

import re

from almanac import chapters
from almanac.chapters.explanation.glossary import glossary
from almanac.chapters.explanation.printed import Printed
from almanac.chapters.registry import definition_of
from almanac.edition.model import Edition
from almanac.publish.formatter import Formatter


def variables(edition: Edition, formatter: Formatter) -> dict[str, object]:
    """Return `prints`, the glossary, and the chapters before and after the general parts."""
    printed = Printed(edition)
    leading = [name for name in printed.chapters if _is_a_book_in_itself(name)]
    return {
        "prints": printed,
        "leading_chapters": leading,
        "other_chapters": [name for name in printed.chapters if name not in leading],
        "plugin_parts": [
            (plugin.name, formatter.translate(plugin.title), _paragraphs(text, formatter))
            for plugin in edition.plugins
            if (text := plugin.explanation.strip())
        ],
        "glossary": glossary(edition.tables.values(), formatter),
    }


def _paragraphs(text: str, formatter: Formatter) -> list[str]:
    return [formatter.translate(" ".join(each.split())) for each in re.split(r"\n\s*\n", text)]


def _is_a_book_in_itself(name: str) -> bool:
    """Return whether a chapter gives its title to a book. Its readers want its directions first."""
    return name in chapters.NAMES and bool(definition_of(name).book_title)
