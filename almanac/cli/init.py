"""almanac init"""

from importlib.resources import files
from pathlib import Path

from almanac.errors import AlmanacError


def init() -> None:
    """Write a commented almanac.toml here, for `almanac build` to read."""
    path = Path("almanac.toml")
    try:
        with path.open("xb") as file:
            file.write(files("almanac.cli").joinpath("almanac.toml").read_bytes())
    except FileExistsError:
        raise AlmanacError(f"{path} exists already, and is left as it is.") from None
    except OSError as error:
        raise AlmanacError(f"Cannot write {path}: {error.strerror}.") from None
    print(f"Wrote {path}. Edit it, then run: almanac build")
