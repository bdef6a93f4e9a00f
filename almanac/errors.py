"""Errors and warnings meant for users."""

from collections.abc import Iterable
from difflib import get_close_matches


class AlmanacError(Exception):
    """Something the user can mend. The message names the value, the cause and the remedy."""


class AlmanacWarning(UserWarning):
    """Something that looks wrong but does not stop the work."""


def unknown(what: str, value: object, known: Iterable[str]) -> AlmanacError:
    """An error for a name that is not among `known`, with the nearest ones or the whole list."""
    names = {name.lower(): name for name in known}
    near = [names[name] for name in get_close_matches(str(value).lower(), names)]
    message = f"Unknown {what} {value!r}."
    if near:
        message += f" Did you mean {' or '.join(near)}?"
    if len(names) <= 12 or (not near and len(names) <= 40):
        message += f" Choose from: {', '.join(names.values())}."
    return AlmanacError(message)
