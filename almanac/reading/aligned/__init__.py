"""Tables aligned by spaces, as the U.S. Naval Observatory and NASA write them.

`lines` finds the titles, headings and rows. `fields` cuts each row wherever all rows have a space.
`columns` joins the fields that make one value, such as `12 05 42.5`, and gives each its heading.
"""

from collections.abc import Iterator
from itertools import islice

from almanac.reading import limits
from almanac.reading.aligned.columns import arrange
from almanac.reading.aligned.lines import has_values, heading_score, plain_lines, split_sections
from almanac.reading.body import warn_of_notes
from almanac.reading.cells import Row, tidy
from almanac.reading.raw import LazyRows, RawTable
from almanac.reading.userfile import UserFile

KIND = "a table aligned by spaces"


def named_columns(file: UserFile) -> int:
    """Return the most wanted columns that a line near the top names, if cut at its spaces."""
    top = islice(plain_lines(file), limits.TOP_ROWS)
    return max(
        (heading_score(file, line.text) for line in top if not has_values(line.text)), default=0
    )


def read(file: UserFile) -> RawTable | None:
    """Return the table, or None unless the file has rows of values under several headings."""
    sections = split_sections(file)
    if sections is None:
        return None
    fields, columns, heading_lines = arrange(file, sections)
    if sum(bool(column.heading) for column in columns) < 2:
        return None
    if sections.notes:
        warn_of_notes(file.path, sections.notes[0].number)
    heading_row = heading_lines[0].number
    titles = [line for line in sections.above if line.number < heading_row]
    numbers, texts = zip(*sections.body, strict=True)
    slices = [slice(column.fields.start, column.fields.stop) for column in columns]
    text_rows = sections.text_rows

    def rows() -> Iterator[Row]:
        for number, text in zip(numbers, texts, strict=True):
            if number in text_rows:  # Such as the name of a month.
                yield number, [text.strip()]
            else:
                parts = fields.cut(text)
                yield number, [" ".join(parts[each]).strip() for each in slices]

    return RawTable(
        file.path,
        KIND,
        [column.heading for column in columns],
        LazyRows(rows),
        heading_row=heading_row,
        units=[column.unit for column in columns],
        preamble=[tidy(line.text) for line in titles if not line.is_rule],
        notes=[
            (number, tidy(text)) for number, text in sorted([*sections.comments, *sections.notes])
        ],
    )
