"""almanac init"""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

from almanac.cli.shared import option
from almanac.contents.presets import PRESETS, preset_text
from almanac.edition.writing import write_file
from almanac.errors import AlmanacError

# The last part of the file of settings, whose place a preset's own contents take.
CONTENTS_HEADING = "# What to print."


def init(
    preset: Annotated[
        str | None, option(f"Write out its contents for editing: {', '.join(PRESETS)}.", "NAME")
    ] = None,
    language: Annotated[
        str | None, option("Write a translation to fill in instead, such as de.po.", "CODE")
    ] = None,
) -> None:
    """Write a commented almanac.toml here, for `almanac build` to read."""
    if language is None:
        _write_new(Path("almanac.toml"), _settings_text(preset).encode(), "almanac build")
        return
    if preset is not None:
        raise AlmanacError("--language and --preset write different files. Give one at a time.")
    from almanac.reading.translation import file_to_fill_in, language_code

    code = language_code(language)
    _write_new(Path(f"{code}.po"), file_to_fill_in(code), f"almanac build --language {code}.po")


def _write_new(path: Path, content: bytes, next_command: str) -> None:
    if path.is_symlink() or (path.exists() and path.stat().st_size):
        raise AlmanacError(f"{path} exists already, and is left as it is.")
    write_file(path, [content])
    print(f"Wrote {path}. Edit it, then run: {next_command}")


def _settings_text(preset: str | None) -> str:
    text = files("almanac.cli").joinpath("almanac.toml").read_text("utf-8")
    if preset is None:
        return text
    settings, _, _ = text.partition(CONTENTS_HEADING)
    return settings + preset_text(preset)
