"""Marks text for translation. Editions store it in English; pages translate it."""


def N_(message: str) -> str:
    return message
