import re
from functools import cache
from urllib.parse import urlsplit

from pytest import approx
from support import Page, sexagesimal

read = cache(Page)


def test_the_suns_page_prints_the_data(folder, edition):
    rows, sun = read(folder / "table-sun.html").rows, edition["sun"]
    for row, date in enumerate(sun["date"]):
        _, ra, dec, equation, *_ = rows[str(date)]
        assert sexagesimal(ra) * 3600 == approx(sun["ra_deg"][row] * 240, abs=0.00501)
        assert sexagesimal(dec) * 3600 == approx(sun["dec_deg"][row] * 3600, abs=0.0501)
        assert sexagesimal(equation) * 60 == approx(sun["equation_of_time_s"][row], abs=0.00501)


def test_the_march_equinox_is_printed_as_the_observatories_give_it(folder):
    rows = read(folder / "sun.html").rows.values()
    assert ["March equinox", "2027 Mar 20 20:25"] in [row[:2] for row in rows]


def test_every_link_leads_somewhere_within_the_site(folder):
    for path in folder.glob("*.html"):
        addresses = {each.get("href") or each.get("src") or "" for _, each in read(path).tags}
        for link in map(urlsplit, addresses):
            assert not link.netloc
            if link.scheme != "data":
                target = folder / (link.path or path.name)
                assert target.exists(), (path.name, link)
                if link.fragment:
                    assert f'id="{link.fragment}"' in source(target), (path.name, link)


@cache
def source(path):
    return path.read_text("utf-8")


def test_pages_are_well_formed(folder):
    for path in folder.glob("*.html"):
        page = read(path)
        names = [tag for tag, _ in page.tags]
        ids = [attributes["id"] for _, attributes in page.tags if "id" in attributes]
        assert len(ids) == len(set(ids)), path.name
        assert names.count("table") == names.count("caption")
        assert names.count("script") == (path.name == "index.html")
        assert not re.search(r"\b(nan|None)\b|[{}\x01-\x04]|−0\.0+(?!\s?\d)", page.text), path.name
        figures = [attributes for tag, attributes in page.tags if attributes.get("role") == "img"]
        assert len(figures) == names.count("figure")
        assert all(figure["aria-label"] for figure in figures)
