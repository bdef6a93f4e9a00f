import pytest

from almanac.errors import AlmanacError
from almanac.reading.theoryfile import read_constants


def test_a_theorys_title_is_one_short_line(tmp_path):
    (tmp_path / "mine.toml").write_text(f'title = "{"w" * 10_000}"', "utf-8")
    with pytest.raises(AlmanacError, match="title has 10000 characters"):
        read_constants(str(tmp_path / "mine.toml"))
