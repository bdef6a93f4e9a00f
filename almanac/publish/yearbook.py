"""Arranges an edition as a document: its chapters, their figures and their tables."""

import re
from collections.abc import Iterator
from pathlib import Path

from almanac.edition import format as f
from almanac.edition.model import Chapter, Edition
from almanac.i18n import N_
from almanac.publish import markup
from almanac.publish.diary import at_a_glance, icalendar_files
from almanac.publish.document import Block, Document, Part, Prose
from almanac.publish.figures.index import plates_before
from almanac.publish.glossary import glossary
from almanac.publish.language import Language
from almanac.publish.listings import listings
from almanac.publish.nautical.daily import openings
from almanac.publish.voice import Voice

RUNNING_TEXT = {"explanation": "explanation.html"}


def yearbook(
    edition: Edition, logo: bytes | None = None, templates: Path | None = None
) -> Document:
    voice = voice_of(edition)
    images = {edition.settings["logo"]: logo} if logo else {}
    return Document(
        voice.facts["title"],
        voice.say(N_("for the year {year}")),
        (*_preface(edition, voice), *(_part(edition, each, voice) for each in edition.chapters)),
        f"almanac-{edition.year}.pdf",
        voice.language,
        edition.settings["paper"],
        {
            "edition": edition,
            "year": edition.year,
            "title": voice.facts["title"],
            "publisher": voice.facts["publisher"],
            "logo": next(iter(images), ""),
            "voice": voice,
            "glossary": glossary(edition.tables.values(), voice),
            "glance": at_a_glance(edition, voice),
        },
        extra_files=icalendar_files(edition, voice),
        images=images,
        publisher=voice.facts["publisher"],
        templates=templates,
    )


def voice_of(edition: Edition) -> Voice:
    settings, timezone = edition.settings, edition.settings["timezone"]
    bare = Voice(Language(settings["language"]), edition.year, timezone)
    facts = {
        key: markup.literal(value) for key, value in {**settings, **edition.provenance}.items()
    }
    facts["title"] = facts.get("title") or bare.say(
        N_("Nautical Almanac")
        if edition.chapters[0].name == "nautical"
        else N_("Astronomical Almanac")
    )
    facts["epoch"] = facts["epoch"].replace(".", bare.language.decimal_mark)
    facts["zone"] = (
        bare.say(N_("UT")) if timezone == "UTC" else markup.literal(timezone.replace("_", " "))
    )
    facts["site"] = _site(bare, facts["place"], settings["latitude"], settings["longitude"])
    return Voice(bare.language, edition.year, timezone, facts)


def _site(voice: Voice, place: str, latitude_deg: float, longitude_deg: float) -> str:
    def angle(value_deg: float, positive: str, negative: str) -> str:
        letter = voice.say(negative if value_deg < 0 else positive)
        return f"{voice.quantity(abs(value_deg), f.parts('° ′', 1))}\xa0{letter}"

    where = f"{angle(latitude_deg, N_('N'), N_('S'))}, {angle(longitude_deg, N_('E'), N_('W'))}"
    return f"{place} ({where})" if place else where


def _preface(edition: Edition, voice: Voice) -> Iterator[Part]:
    texts = re.split(r"\n\s*\n", str(edition.settings["preface"]))
    if paragraphs := tuple(filter(None, (" ".join(markup.literal(t).split()) for t in texts))):
        yield Part(
            "preface", voice.say(N_("Preface")), "", (Prose("preface-text", "", paragraphs),)
        )


def _part(edition: Edition, chapter: Chapter, voice: Voice) -> Part:
    return Part(
        chapter.name,
        voice.say(chapter.title),
        voice.say(chapter.introduction),
        tuple(_blocks(edition, chapter, voice)),
        RUNNING_TEXT.get(chapter.name, ""),
    )


def _blocks(edition: Edition, chapter: Chapter, voice: Voice) -> Iterator[Block]:
    for table in edition.tables.values():
        if table.chapter == chapter.name:
            if table.name == "nautical":
                yield from openings(edition, voice)
            plates = list(plates_before(table.name, edition, voice))
            yield from (plate for plate in plates if not plate.before)
            for listing in listings(table, voice):
                yield from (plate for plate in plates if plate.before == listing.id)
                yield listing
