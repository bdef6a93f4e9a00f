"""Finds templates, styles and fonts, and fills templates in. The user's own are tried first."""

import re
import traceback
import warnings
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import jinja2

from almanac.errors import AlmanacError, AlmanacWarning
from almanac.publish import markup
from almanac.publish.document import FacingPages, Listing, Spread
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.language import Language
from almanac.publish.site.tables import web_table
from almanac.publish.template_files import BUILT_IN, files_in, read_text
from almanac.version import __version__

# By this prefix a template can extend the one that it replaces.
ORIGINAL = "builtin/"
# For `{% if block is listing %}` and the like.
BLOCK_TESTS = {
    "listing": Listing,
    "spread": Spread,
    "facing": FacingPages,
    "figure": PrintedFigure,
}


class Templates:
    def __init__(
        self, language: Language, context: Mapping[str, Any], own: Path | None = None
    ) -> None:
        self._files = files_in(BUILT_IN)
        self._files |= {ORIGINAL + name: path for name, path in self._files.items()}
        self._own = files_in(own) if own else {}
        self._files |= self._own
        environment: Any = jinja2.Environment(
            loader=jinja2.FunctionLoader(self._source),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            extensions=["jinja2.ext.i18n"],
            lstrip_blocks=True,
            auto_reload=False,
        )
        environment.policies["ext.i18n.trimmed"] = True
        environment.install_gettext_translations(language.translations, newstyle=True)
        environment.filters |= {"rich": markup.html, "plain": markup.plain, "table": web_table}
        for name, kind in BLOCK_TESTS.items():
            environment.tests[name] = kind.__instancecheck__
        environment.globals |= {"version": __version__, "language": language.code, **context}
        self._environment: jinja2.Environment = environment

    def render(self, name: str, /, **context: object) -> str:
        try:
            return self._environment.get_template(name).render(context)
        except AlmanacError:
            raise
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            places = [(frame.filename, frame.lineno) for frame in frames]
            if isinstance(error, jinja2.TemplateSyntaxError):
                places.append((error.filename or "", error.lineno))
            raise self._blamed(error, places) from error

    def assets(self, *stylesheets: str) -> dict[str, bytes]:
        """Return stylesheets and all that pages may refer to, by their paths from a page."""
        sheets = [*stylesheets, "fonts.css", "custom.css"]
        found = {f"assets/{name}": read_text(self._files[name]).encode() for name in sheets}
        for name, path in self._files.items():
            if name.startswith(("fonts/", "assets/")):
                found[f"assets/{name.removeprefix('assets/')}"] = path.read_bytes()
        return found

    def _source(self, name: str) -> tuple[str, str, Callable[[], bool]] | None:
        path = self._files.get(name)
        return (read_text(path), str(path), lambda: True) if path else None

    def _blamed(self, error: Exception, places: list[tuple[str, int | None]]) -> Exception:
        """The innermost line of the user's templates, or failing that of ours."""
        for files in (self._own, self._files) if self._own else ():
            names = set(map(str, files.values()))
            for file, line in reversed(places):
                if file in names:
                    return AlmanacError(f"{file}, line {line}: {_cause(error)}")
        return error


def check_folder(own: Path | None) -> dict[str, Path]:
    """The user's templates by name, with a warning for any that looks misnamed."""
    if not own:
        return {}
    if not own.is_dir():
        raise AlmanacError(f"The folder of templates {own} does not exist or is not a folder.")
    found, ours = files_in(own), files_in(BUILT_IN)
    for name in sorted(found.keys() - ours.keys()):
        near = [each for each in ours if each.endswith(f"/{name}")]
        if near := near or get_close_matches(name, ours, 1, cutoff=0.85):
            message = f"{found[name]} overrides nothing. Did you mean {' or '.join(near)}?"
            warnings.warn(message, AlmanacWarning, stacklevel=1)
    blocks = {block for name in ours if name.endswith(".html") for block in _blocks(ours[name])}
    for path in (path for name, path in found.items() if name.endswith(".html")):
        for block in _blocks(path) if "{% extends" in read_text(path) else ():
            if block not in blocks and (near := get_close_matches(block, blocks, 1)):
                message = f"{path}: there is no block {block!r}. Did you mean {near[0]}?"
                warnings.warn(message, AlmanacWarning, stacklevel=1)
    return found


def _blocks(path: Path) -> list[str]:
    return re.findall(r"\{%-? *block +(\w+)", read_text(path))


def _cause(error: Exception) -> str:
    if isinstance(error, jinja2.TemplateNotFound):
        return f"there is no template {error.name!r}."
    if isinstance(error, RecursionError):
        return f"it uses itself. To build on the built-in template, put {ORIGINAL} before its name."
    if isinstance(error, jinja2.TemplateError):
        return f"{(error.message or '').rstrip('.')}."
    return f"{type(error).__name__}: {error}."
