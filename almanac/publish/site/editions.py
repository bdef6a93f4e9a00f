"""The page that lists an output folder's editions."""

from almanac.edition.shelf import Volume
from almanac.publish.language import Language
from almanac.publish.templates import Templates
from almanac.settings import LANGUAGES, Settings


def shelf_page(settings: Settings, volumes: list[Volume]) -> str:
    """Return the page, in the language and under the title of the latest build."""
    context = {
        "title": settings.title,
        "publisher": settings.publisher,
        "editions": sorted(volumes, key=lambda volume: (-volume.year, volume.name)),
    }
    stored = [each.settings for each in volumes if each.year == settings.year]
    own = [each for each in stored if each.get("translation") is not None]
    if settings.language in LANGUAGES:
        language = Language(settings.language)
    else:
        # The editor's own translation is in her edition.
        language = Language.of(own[0]) if own else Language()
    return Templates(language, context, settings.templates).render("shelf.html")
