"""Bring almanac/locale up to date with the text in the code and the templates.

python tools/update_catalogues.py [NEW_LANGUAGE]
"""

import sys
from pathlib import Path

from babel.messages import Catalog, extract, pofile

ROOT = Path(__file__).parent.parent
SOURCES = [("almanac/**.py", "python"), ("templates/**.html", "jinja2.ext:babel_extract")]
OPTIONS = {"templates/**.html": {"trimmed": "true", "silent": "false"}}


def messages() -> Catalog:
    template = Catalog()
    for file, _, message, _, _ in extract.extract_from_dir(
        ROOT,
        SOURCES,
        OPTIONS,
        {"N_": None, "_": None, "gettext": None},
        directory_filter=lambda path: (
            Path(path).relative_to(ROOT).parts[0] in ("almanac", "templates")
        ),
    ):
        template.add(message, locations=[(file, 0)])
    return template


def main(*new: str) -> None:
    folder, template = ROOT / "almanac/locale", messages()
    for code in sorted({*new, *(path.stem for path in folder.glob("*.po"))}):
        path, old = folder / f"{code}.po", Catalog()
        if path.exists():
            with path.open("rb") as file:
                old = pofile.read_po(file)
        known = old.obsolete | {message.id: message for message in old if message.string}
        catalog = Catalog()
        for message in filter(lambda each: each.id, template):
            before = known.pop(message.id, None)
            catalog.add(message.id, before.string if before else "", message.locations[:1])
        # Stored editions may hold the old wordings of the code, but none of the templates'.
        catalog.obsolete = {
            text: message
            for text, message in known.items()
            if text and not any(file.startswith("templates") for file, _ in message.locations)
        }
        with path.open("wb") as file:
            # Babel's own header would hold a date, and a name and address to fill in.
            file.write(f'msgid ""\nmsgstr ""\n"Language: {code}\\n"\n'.encode())
            file.write(b'"Content-Type: text/plain; charset=utf-8\\n"\n\n')
            pofile.write_po(file, catalog, width=100, omit_header=True, include_lineno=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
