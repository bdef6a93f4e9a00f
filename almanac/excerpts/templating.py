"""Renders a user's Jinja template, which can ask for any table."""

import traceback
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from jinja2.loaders import split_template_path
from jinja2.runtime import Context
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from almanac.contents.choosing import overridden
from almanac.edition.model import NotStored, Table
from almanac.errors import AlmanacError, unknown
from almanac.excerpts.escaping import ESCAPES, kind_of, to_json
from almanac.excerpts.stored import stored_edition
from almanac.excerpts.tables import table
from almanac.reading.markdown import read_text_file
from almanac.settings import read_options, read_settings
from almanac.settings.values import read_years

MOST_CHARACTERS = 50_000_000
# Ways by which a table or its arrays could write a file.
HIDDEN = ("tofile", "dump", "ctypes", "to_pandas", "printer")


def render_template(
    path: Path,
    year: int | str | None,
    options: Mapping[str, object],
    edition: Path | None = None,
    output: Path | None = None,
    **names: object,
) -> str:
    """Return the text of a template that is given `year`, `place`, `table` and any other `names`.

    `options` and `edition` are the defaults of `table`. Values are escaped for the kind of file
    that the template's name shows, or else that of `output`.
    """
    if not path.is_file():
        raise AlmanacError(f"The template {path} does not exist or is not a file.")
    folder = read_options({"templates": options.get("templates")}).get("templates")
    options = {name: value for name, value in options.items() if name != "templates"}
    year, place = _year_and_place(year, options, edition)
    environment = _Environment(kind_of(path, output), [path.parent, *filter(None, [folder])])
    tables = _table_function({**options, "year": year}, edition)
    environment.globals |= {"year": year, "place": place, "table": tables, **names}
    try:
        return _joined(environment.get_template(path.name).generate(), path)
    except Exception as error:
        raise _with_line(error, environment.files) from error


def _year_and_place(
    year: int | str | None, options: Mapping[str, object], folder: Path | None
) -> tuple[int, str]:
    if folder:
        with stored_edition(folder, year, options) as edition:
            return edition.year, edition.settings["place"]
    years = read_years(year or options.get("year") or date.today().year)
    if len(years) > 1:
        raise AlmanacError(
            f"A template is for one year. Give one such as {years[0]}. "
            f'Within it, a table can span years: table("seasons", "{years[0]}-{years[-1]}").'
        )
    return years[0], read_settings({**options, "year": years[0]}).place


def _table_function(options: Mapping[str, object], folder: Path | None) -> Callable[..., Table]:
    """Return `almanac.table` with these defaults. It computes once what is asked for twice."""
    made: dict[str, Table] = {}

    def template_table(name: str, year: int | str | None = None, **given: Any) -> Table:
        asked = repr((name, year, given))
        if asked not in made:
            edition = given.pop("edition", folder)
            defaults = {"year": None} | dict(options if edition == folder else {})
            chosen: dict[str, Any] = overridden(defaults, given)
            usual_year = chosen.pop("year")
            names_year = any(_has_year(given.get(end)) for end in ("first", "last"))
            year = year if year is not None or names_year else usual_year
            made[asked] = table(name, year, edition=edition, **chosen)
        return made[asked]

    return template_table


def _has_year(day: object) -> bool:
    return str(day).strip()[:4].isdigit()


class _Environment(SandboxedEnvironment):
    """Escapes for one kind of file, and keeps a template from Python's internals."""

    def __init__(self, kind: str, folders: list[Path]) -> None:
        super().__init__(
            loader=jinja2.FunctionLoader(self._source),
            autoescape=kind != "text",
            finalize=jinja2.pass_context(partial(_escaped, ESCAPES[kind])),
            undefined=jinja2.StrictUndefined,
            keep_trailing_newline=True,
        )
        self.policies["json.dumps_function"] = to_json
        self.policies["json.dumps_kwargs"] = {}
        self.kind, self.folders = kind, folders
        self.files: set[str] = set()

    def _source(self, name: str) -> tuple[str, str, None] | None:
        paths = (folder.joinpath(*split_template_path(name)) for folder in self.folders)
        path = next(filter(Path.is_file, paths), None)
        if path is None:
            return None
        self.files.add(str(path))
        return read_text_file(path), str(path), None

    def getattr(self, obj: Any, attribute: str) -> Any:
        return _explained(super().getattr(obj, attribute), obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        return _explained(super().getitem(obj, argument), obj, argument)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return attr not in HIDDEN and super().is_safe_attribute(obj, attr, value)

    def call(self, context: Context, function: Any, /, *args: Any, **kwargs: Any) -> Any:
        """Call a function for the template. A table in the file's own markup is not escaped."""
        result = super().call(context, function, *args, **kwargs)
        fitting = {"html": [Table.to_html], "markdown": [Table.to_html, Table.to_markdown]}
        is_markup = getattr(function, "__func__", None) in fitting.get(self.kind, [])
        return Markup(result) if is_markup else result


def _explained(found: object, owner: object, name: object) -> object:
    """Return what was looked up. If a row or a table lacks it, the error will list what it has."""
    if isinstance(found, jinja2.Undefined) and isinstance(owner, dict | Table):
        known = map(str, owner.data if isinstance(owner, Table) else owner)
        return jinja2.StrictUndefined(str(unknown("name", str(name), list(known))))
    return found


def _escaped(escape: Callable[[object], str], _: Context, value: object) -> Markup:
    if isinstance(value, Markup):
        return value
    if isinstance(value, jinja2.Undefined):
        # This raises the error, unless it is the nothing of an `if` with no `else`.
        return Markup(str(value))
    if isinstance(value, Table) or callable(value):
        raise AlmanacError(
            "A table or a function cannot be printed as it is. Call one of a table's methods, "
            "such as .printed_rows(), .to_html() or .to_markdown(), with its brackets."
        )
    return Markup(escape(value.tolist() if isinstance(value, np.generic | np.ndarray) else value))


def _joined(pieces: Iterable[str], path: Path) -> str:
    kept, size = [], 0
    for piece in pieces:
        kept.append(piece)
        size += len(piece)
        if size > MOST_CHARACTERS:
            raise AlmanacError(f"{path} gives over the limit of {MOST_CHARACTERS:,} characters.")
    return "".join(kept)


def _with_line(error: Exception, files: set[str]) -> AlmanacError:
    """Return an error that names the innermost line of the user's templates."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, jinja2.TemplateNotFound):
        cause = f"there is no template {error.name!r}"
    elif isinstance(error, AlmanacError | NotStored | jinja2.TemplateError):
        cause = str(getattr(error, "message", None) or error)
    else:
        cause = f"{type(error).__name__}: {error}"
    where = [f"{file}, line {line}: " for file, line in places if file in files]
    return AlmanacError("".join(where[-1:]) + cause + "." * (not cause.endswith((".", "?"))))
