"""The options of every command that reads a user's table, in the order of `ReadOptions`."""

from typing import Annotated

from almanac.cli.shared import option

Encoding = Annotated[
    str | None,
    option("Such as cp1250. Default: UTF-8, UTF-16 or cp1252, as found.", "NAME", "--encoding"),
]
Sheet = Annotated[str | None, option("The name or number of an xlsx sheet.", "SHEET", "--sheet")]
DateOrder = Annotated[
    str | None, option("dmy or mdy, for dates like 03/04/1807.", "ORDER", "--date-order")
]
Decimal = Annotated[
    str | None, option("point or comma, for numbers like 1,234.", "MARK", "--decimal")
]
Calendar = Annotated[
    str | None, option("Of the dates: gregorian (the default) or julian.", "NAME", "--calendar")
]
Columns = Annotated[
    list[str] | None,
    option("Our name for a heading that is not recognised. Repeatable.", "THEIRS=OURS", "--column"),
]
