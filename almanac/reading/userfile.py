"""A user's file as bytes or as text, within the limits on size."""

import codecs
import gzip
import io
import zlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

from almanac.edition.encoding import decode
from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.headings import Headings
from almanac.reading.options import ReadOptions

_GZIP = b"\x1f\x8b"
_START_CHARACTERS = 100_000
_REMEDY = "Save it as CSV in UTF-8 or as xlsx, or name its encoding, as in --encoding cp1250."


@dataclass(frozen=True)
class UserFile:
    """What a format's recogniser is given. Its text is decoded once, when first asked for.

    `headings` and `required` are the columns that the command looks for. They help to find the
    row of headings where the format does not mark it.
    """

    path: Path
    content: bytes = field(repr=False)
    options: ReadOptions = field(default_factory=ReadOptions)
    headings: Headings = field(default_factory=lambda: Headings({}, ()))
    required: Collection[str] = ()

    @cached_property
    def _decoded(self) -> tuple[bytes, str]:
        text, name = decode(self.path, self.content, self.options.encoding, _REMEDY)
        is_unchanged = name == "UTF-8" and not self.content.startswith(codecs.BOM_UTF8)
        return self.content if is_unchanged else text.encode(errors="replace"), name

    @property
    def utf8(self) -> bytes:
        """The file in UTF-8, whatever it was saved in. A binary file is refused."""
        return self._decoded[0]

    @property
    def encoding(self) -> str:
        """The name of the encoding that the text was saved in, such as `UTF-16`."""
        return self._decoded[1]

    @cached_property
    def start(self) -> str:
        """Enough of `text` to tell a format by."""
        return self._stream().read(_START_CHARACTERS)

    @cached_property
    def text(self) -> str:
        """The whole text, with a line feed for every kind of line end."""
        return self._stream().read()

    def lines(self) -> Iterator[str]:
        """Yield the lines with their line feeds. Too many, or one too long, are refused."""
        next_line = partial(self._stream().readline, limits.LONGEST_LINE + 1)
        for number, line in enumerate(iter(next_line, ""), 1):
            if number > limits.MOST_LINES:
                raise limits.too_many_rows(self.path)
            if len(line) > limits.LONGEST_LINE:
                raise AlmanacError(
                    f"{self.path}, row {number}, is over the limit of {limits.LONGEST_LINE:,} "
                    "characters. Give a table with one row on each line."
                )
            yield line

    def _stream(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.utf8), "utf-8")


def read_content(path: Path) -> bytes:
    """Return a file's bytes, unpacked if gzip packed them. The limit holds before and after."""
    content = limits.read_bounded(path, limits.MOST_BYTES)
    if content.startswith(_GZIP) and len(content) <= limits.MOST_BYTES:
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise AlmanacError(
                f"{path} is compressed, and is damaged or cut short. Fetch or save it again."
            ) from None
    if len(content) > limits.MOST_BYTES:
        raise limits.exceeded(path, f"{limits.MOST_BYTES // 10**6} MB")
    return content
