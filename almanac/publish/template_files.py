"""Finds and reads the files of templates, styles and fonts."""

from pathlib import Path

from almanac.edition.encoding import decode_text
from almanac.errors import AlmanacError

_PACKAGE = Path(__file__).parent.parent
# Inside the package once installed, and beside it in a checkout.
BUILT_IN = next(p for p in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if p.is_dir())
FONTS = {
    style: BUILT_IN / f"fonts/AlmanacText-{style.title()}.ttf"
    for style in ("regular", "italic", "bold")
}


def files_in(folder: Path) -> dict[str, Path]:
    """Return the files below a folder by their relative names, less any that are hidden."""
    named = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    return {
        name: path
        for name, path in sorted(named.items())
        if path.is_file() and "/." not in f"/{name}"
    }


def read_text(path: Path) -> str:
    """Return the text of a template or a style."""
    try:
        return decode_text(path, path.read_bytes())
    except OSError as error:
        raise AlmanacError(f"{path} cannot be read: {error.strerror}.") from None
