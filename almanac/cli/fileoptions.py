"""The options of every command that reads a user's table, in the order of `ReadOptions`."""

from typing import Annotated

from almanac.cli.declared import declared
from almanac.cli.shared import option

Encoding = Annotated[str | None, declared("encoding")]
Sheet = Annotated[str | None, declared("sheet")]
DateOrder = Annotated[
    str | None, option("dmy or mdy, for dates like 03/04/1807.", "ORDER", "--date-order")
]
Decimal = Annotated[str | None, declared("decimal")]
Calendar = Annotated[
    str | None, option("Of the dates: gregorian (the default) or julian.", "NAME", "--calendar")
]
Columns = Annotated[list[str] | None, declared("column")]
TimeScale = Annotated[str | None, declared("time_scale")]
Frame = Annotated[str | None, declared("frame")]
Units = Annotated[list[str] | None, declared("unit")]
