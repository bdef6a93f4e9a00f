"""Which chapters an edition has. The settings hold names, and only the chapters know the rest."""

from collections.abc import Mapping
from dataclasses import replace

from almanac.chapters.registry import chapter_names, definition_of, plugged_in, with_plugins
from almanac.contents.presets import preset_options
from almanac.errors import AlmanacError
from almanac.settings import Settings, read_settings
from almanac.settings.place import replaced_site
from almanac.settings.values import read_list, read_paths

# Each of these settings says all that an edition holds.
CHOOSERS = ("chapters", "contents", "preset")


def read_chapters(value: object) -> tuple[str, ...]:
    """Return the chapters that a list or a text names, in the book's order."""
    return read_list("chapter", chapter_names(), value)


def overridden(from_file: Mapping[str, object], given: Mapping[str, object]) -> dict[str, object]:
    """Return a file's options under the command line's, whose contents and site are final."""
    chosen = CHOOSERS if any(name in given for name in CHOOSERS) else ()
    dropped = {*chosen, *replaced_site(from_file, given)}
    return {name: value for name, value in from_file.items() if name not in dropped} | dict(given)


def read_edition_settings(options: Mapping[str, object]) -> Settings:
    """Return `read_settings(options)` with any preset applied. No chapter is loaded."""
    chosen = [name for name in CHOOSERS if options.get(name) is not None]
    if len(chosen) > 1:
        raise AlmanacError(
            f"The settings {chosen[0]!r} and {chosen[1]!r} each say what the edition holds. "
            "Give one of them. Contents can name whole chapters, such as chapter:sun, and "
            "`almanac init --preset NAME` writes out a preset to edit."
        )
    if options.get("preset") is not None:
        own = {name: value for name, value in options.items() if value is not None}
        options = preset_options(str(own.pop("preset"))) | own
    if options.get("chapters") is not None:
        with plugged_in(read_paths(options.get("plugins"))):
            options = {**options, "chapters": read_chapters(options["chapters"])}
    return read_settings(options)


@with_plugins
def with_chapters(settings: Settings) -> Settings:
    """Return the settings with every chapter to be printed: those named, or else the usual ones."""
    if settings.contents:
        return settings
    # Lazy import: the chapters load Skyfield.
    from almanac.contents.catalogue import require_theory

    has_moon = settings.theory == "modern"
    if settings.chapters:
        chapters = [definition_of(name) for name in read_chapters(settings.chapters)]
    else:
        usual = [chapter for chapter in map(definition_of, chapter_names()) if chapter.by_default]
        chapters = [chapter for chapter in usual if has_moon or not chapter.needs_moon]
        chapters += [definition_of("minor-planets")] if settings.orbits else []
    names: list[str] = []
    for chapter in chapters:
        require_theory(f"chapter {chapter.name!r}", chapter, settings)
        names += [chapter.name, *chapter.brings]
    return replace(settings, chapters=read_chapters(names))
