"""Finds templates, styles and fonts, and fills templates in."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2

from almanac.publish import markup
from almanac.publish.document import Document, Listing, Opening, Plate
from almanac.publish.webtable import web_table
from almanac.version import __version__

_PACKAGE = Path(__file__).parent.parent
# Inside the package once installed, and beside it in a checkout.
BUILT_IN = next(p for p in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if p.is_dir())
FONTS = {
    style: BUILT_IN / f"fonts/AlmanacText-{style.title()}.ttf"
    for style in ("regular", "italic", "bold")
}


class Templates:
    def __init__(self, document: Document) -> None:
        self.environment = jinja2.Environment(
            loader=jinja2.FileSystemLoader(BUILT_IN),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            extensions=["jinja2.ext.i18n"],
            lstrip_blocks=True,
            auto_reload=False,
        )
        environment: Any = self.environment
        environment.policies["ext.i18n.trimmed"] = True
        environment.install_gettext_translations(document.language.translations, newstyle=True)
        environment.filters |= {"rich": markup.html, "plain": markup.plain, "table": web_table}
        environment.tests["listing"] = lambda block: isinstance(block, Listing)
        environment.tests["opening"] = lambda block: isinstance(block, Opening)
        environment.tests["plate"] = lambda block: isinstance(block, Plate)
        environment.globals |= {"document": document, "version": __version__, **document.context}

    def render(self, name: str, /, **context: object) -> str:
        return self.environment.get_template(name).render(context)

    def assets(self, stylesheet: str) -> dict[str, bytes]:
        """A stylesheet and all that pages may refer to, by their paths from a page."""
        return {f"assets/{name}": content for name, content in self._assets(stylesheet)}

    def _assets(self, stylesheet: str) -> Iterator[tuple[str, bytes]]:
        for name in (stylesheet, "fonts.css", "custom.css"):
            yield name, (BUILT_IN / name).read_bytes()
        for file in sorted((BUILT_IN / "fonts").iterdir()):
            yield f"fonts/{file.name}", file.read_bytes()
