"""Reads an editor's own translation, a gettext .po file, and writes the one that she fills in."""

import io
import re
import warnings
from functools import cache
from pathlib import Path
from typing import Any

from babel import Locale, UnknownLocaleError

from almanac.edition.model import NAMED
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.reading.tomlfile import read_small_text
from almanac.settings.readers import LANGUAGES, LOCALE, TEMPLATE_MARKUP, built_in_catalogue

# Any catalogue that ships lists all the English texts.
COMPLETE = "pt"
# A translation may be this many times as long as its English, and this many characters more.
MOST_GROWTH, SPARE_CHARACTERS = 4, 100

_SOUND_LINE = re.compile(r'(#.*|(msg[a-z_]+(\[\d+\])?\s+)?".*")?')
_INNERMOST_PAIR = re.compile(r"<(\w+)[^<>]*></\1>")


def language_settings(language: object) -> dict[str, Any]:
    """Return what an edition stores for a value of `--language`, or nothing for None.

    Of a file it keeps the language, as in `de.po`, and the translated texts. Comments, the header
    and the file's own name are left behind.
    """
    if language is None:
        return {}
    if language in LANGUAGES:
        return {"language": language, "translation": None}
    path = Path(str(language))
    code, translation = _parsed(path, read_small_text(path))
    return {"language": f"{code}.po", "translation": translation}


def language_code(name: str) -> str:
    """Return a code such as `de` or `pt-BR`, of a language whose dates Babel can write."""
    try:
        return str(Locale.parse(name.strip().replace("-", "_"))).replace("_", "-")
    except (ValueError, UnknownLocaleError):
        raise AlmanacError(f"{name!r} is not a language's code, such as de or pt-BR.") from None


def file_to_fill_in(code: str) -> bytes:
    """Return a .po file with every text: blank, or as we translate it if we have the language."""
    from babel.messages import pofile

    if (LOCALE / f"{code}.po").exists():
        catalogue = built_in_catalogue(code)
    else:
        catalogue = built_in_catalogue(COMPLETE)
        for message in catalogue:
            message.string = ""
    entries = io.BytesIO()
    pofile.write_po(entries, catalogue, width=100, omit_header=True, ignore_obsolete=True)
    header = f"""\
# Write each translation in the msgstr under its English. One left empty is printed in English.
# Keep every {{name}}, %(name)s, <tag> and pair of *asterisks* that the English has.
msgid ""
msgstr ""
"Language: {code.replace("-", "_")}\\n"
"Content-Type: text/plain; charset=utf-8\\n"

"""
    return header.encode() + entries.getvalue()


@cache
def _parsed(path: Path, text: str) -> tuple[str, dict[str, str]]:
    """Return a file's language, and its finished translations of our texts."""
    catalogue, ours = _catalogue(path, text), built_in_catalogue(COMPLETE)
    known = {each.id for each in (*ours, *ours.obsolete.values())}
    try:
        code = language_code(catalogue.locale_identifier or path.stem)
    except AlmanacError as error:
        remedy = 'Name the language in the header, as in "Language: de\\n".'
        raise AlmanacError(f"{path}: {error} {remedy}") from None
    filled = [each for each in catalogue if each.id and str(each.string or "").strip()]
    translation, unused = {}, []
    for message in filled:
        if message.fuzzy or message.context or message.id not in known:
            unused.append(message.lineno)
        elif fault := _fault(message.id, message.string):
            raise AlmanacError(f"{path}, line {message.lineno}: the translation {fault}.")
        else:
            translation[message.id] = message.string
    if unused:
        warnings.warn(
            f"{path}: translations that are marked fuzzy, or whose English is not ours, are left "
            f"out: {len(unused)}, from line {unused[0]}.",
            AlmanacWarning,
            stacklevel=1,
        )
    return code, dict(sorted(translation.items()))


def _catalogue(path: Path, text: str) -> Any:
    # Lazy import: few editions have a translation of their own.
    from babel.messages import pofile

    lines = [re.sub(r"^(msg\S+)\s+", r"\1 ", line.strip()) for line in text.split("\n")]
    for number, line in enumerate(lines, 1):
        # Babel would take a line that lacks a quote, and lose a letter of it.
        if not _SOUND_LINE.fullmatch(line):
            raise AlmanacError(
                f"{path}, line {number}, cannot be read. Put each line of text in straight quotes, "
                'as in msgstr "Sonne".'
            )
    try:
        catalogue = pofile.read_po(lines, abort_invalid=True)
    except pofile.PoFileError as error:
        place = f"{path}, line {error.lineno + 1}"
        raise AlmanacError(f"{place}, is out of place, or lacks its msgid or msgstr.") from None
    except (ValueError, LookupError) as error:
        raise AlmanacError(f"{path} has a header that cannot be read: {error}.") from None
    entries = sum(bool(re.match(r"msgid\s", line)) for line in lines)
    if not entries:
        raise AlmanacError(f"{path} holds no texts. `almanac init --language CODE` writes them.")
    has_header = bool(re.search(r'^msgid\s+""\n+msgstr', "\n".join(lines), re.MULTILINE))
    if entries > len(catalogue) + has_header:
        raise AlmanacError(f"{path} has the same msgid twice. Keep one translation of each text.")
    return catalogue


def _fault(english: str, translated: str) -> str:
    """Return why a translation cannot stand for its English, if it cannot."""
    longest = MOST_GROWTH * len(english) + SPARE_CHARACTERS
    if len(translated) > longest:
        return f"is longer than its limit of {longest} characters"
    wanted, found = _markup(english), _markup(translated)
    if extra := found - wanted:
        return f"has {min(extra)}, which the English does not have"
    if missing := wanted - found:
        return f"lacks {min(missing)}"
    if "*" in english and translated.count("*") % 2:
        return "has an asterisk without its pair"
    tags = "".join(each for each in TEMPLATE_MARKUP.findall(translated) if each.startswith("<"))
    while _INNERMOST_PAIR.search(tags):
        tags = _INNERMOST_PAIR.sub("", tags)
    return f"does not open and close {tags} in order" if tags else ""


def _markup(text: str) -> set[str]:
    names = (f"{{{name}}}" for name in NAMED.findall(text))
    return {*names, *TEMPLATE_MARKUP.findall(text)} - {"%%"}
