"""The links that lead to today, to explanations and between editions, read back from the pages."""

import shutil
from datetime import datetime

import pytest
from lxml import html
from support import command
from test_browser import browser, pytestmark  # noqa: F401


def read(path):
    return html.fromstring(path.read_text("utf-8"))


def words(element):
    return " ".join(element.text_content().split())


def follow(folder, address):
    name, _, anchor = address.partition("#")
    return read(folder / name).get_element_by_id(anchor)


def references(element):
    return {words(a): a.get("href") for a in element.xpath(".//p[@class='references']/a")}


def test_the_explanation_lists_its_parts_and_examples(nautical_folder):
    page = read(nautical_folder / "explanation.html")
    listed = [words(link) for link in page.xpath("//main/nav//a")]
    assert listed == [words(heading) for heading in page.xpath("//main//h2")]
    assert {"The nautical tables", "A sight worked", "Time scales"} < set(listed)


def test_every_table_leads_to_the_meaning_of_its_columns(folder):
    pages = {path.name: read(path) for path in folder.glob("*.html")}
    explanation, count = pages.pop("explanation.html"), 0
    for name, page in pages.items():
        for owner in page.xpath("//*[div[contains(@class, 'tables') or @class='long']][h1|h2]"):
            address = references(owner)["What each column means"]
            [table] = owner.xpath("p/a[@class='source']/text()")
            heading = explanation.get_element_by_id(address.removeprefix("explanation.html#"))
            assert heading.get("id") == f"columns-of-{table.removesuffix('.csv')}", name
            assert heading.getnext().tag == "p"
            count += 1
    assert count > 50


def test_a_worked_sight_leads_to_its_tables(nautical_folder):
    page = read(nautical_folder / "explanation.html")
    sight = references(page.get_element_by_id("sight"))
    assert sight["Daily pages"] == "nautical.html#calendar"
    assert sight["Increments and corrections"] == "table-increments.html"
    assert any(title.startswith("Dip") for title in sight)
    assert any("Polaris" in title for title in references(page.get_element_by_id("polaris-sight")))


def test_a_daily_page_leads_to_its_titled_panels(nautical_folder):
    page = read(nautical_folder / "nautical-2021-06-03.html")
    links = {words(a): a.get("href") for a in page.xpath("//nav[@aria-label='On this page']/a")}
    expected = {"Aries and the planets": "Saturn", "Stars": "Vega", "The Sun and Moon": "HP"}
    expected |= {"Sunset, dusk and moonset": "Moonset", "Dawn, sunrise and moonrise": "Moonrise"}
    for title, word in expected.items():
        heading = page.get_element_by_id(links[title][1:])
        assert words(heading) == title
        assert word in words(heading.getnext())
    assert links["Increments and corrections"] == "table-increments.html"


def test_each_minute_of_the_increments_has_a_page(nautical_folder):
    links = read(nautical_folder / "table-increments.html").xpath("//nav[@class='sheets']/a")
    assert [words(link) for link in links] == [f"{minute} min" for minute in range(60)]
    [table] = follow(nautical_folder, links[23].get("href")).xpath(".//table")
    # The Sun's hour angle grows by 15′ in a minute.
    assert words(table.xpath("tbody/tr")[40][1]) == "5 55.0"


def test_a_month_is_linked_though_it_has_no_row_on_the_first(tmp_path):
    (tmp_path / "a.toml").write_text('contents = [{ table = "sun", from = "03-05", every = 2 }]')
    options = ("--config", tmp_path / "a.toml", "--format", "html", "--jobs", 1)
    command("build", 2027, *options, "-o", tmp_path, check=True)
    page = read(tmp_path / "2027/table-sun.html")
    links = {words(a): a.get("href") for a in page.xpath("//nav[@class='jump']/a")}
    assert list(links.items())[:3] == [
        ("Mar", "#2027-03-05"),
        ("Apr", "#2027-04-02"),
        ("May", "#2027-05-02"),
    ]
    assert len(links) == 10
    assert not references(page), "this edition has no Explanation to lead to"


def test_tables_of_the_equation_of_time_state_their_sign(folder, nautical_folder):
    for path in (folder / "table-sun.html", nautical_folder / "nautical-2021-11-03.html"):
        assert any("Apparent − mean" in words(head) for head in read(path).iter("thead"))
    grid = follow(folder, "sun.html#equation-of-time-grid")
    dial = follow(folder, references(grid)["From sundial to clock"])
    assert references(dial)["Equation of time for sundials"] == "sun.html#equation-of-time-grid"
    assert "Apparent minus mean" in words(grid.find("p"))
    assert "Clock minus sundial" in words(dial.find("p"))
    assert "“From sundial to clock” has the opposite sign" in words(grid)
    assert "“Equation of time for sundials” has the opposite sign" in words(dial)


@pytest.fixture
def visit(browser):  # noqa: F811
    """A function that opens a file on a phone in Honolulu, at a given time."""
    contexts = []

    def opened(path, now="2027-06-01T12:00Z", script=True):
        phone = {"viewport": {"width": 390, "height": 750}, "timezone_id": "Pacific/Honolulu"}
        contexts.append(browser.new_context(java_script_enabled=script, **phone))
        page = contexts[-1].new_page()
        if script:
            page.clock.set_fixed_time(datetime.fromisoformat(now))
        page.goto(path.as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()


@pytest.mark.parametrize(
    ("now", "label", "night"),
    [
        ("2027-11-14T21:00+01:00", "14 de novembro", "month-11.html#2027-11-14"),
        # After midnight, the night is still that of the day before.
        ("2027-08-01T05:59+02:00", "31 de julho", "month-07.html#2027-07-31"),
        ("2027-08-01T06:00+02:00", "1 de agosto", "month-08.html#2027-08-01"),
        ("2027-01-01T00:30+01:00", "1 de janeiro", "month-01.html#2027-01-01"),
        ("2028-01-01T02:00+01:00", "31 de dezembro", "month-12.html#2027-12-31"),
    ],
)
def test_one_tap_leads_to_tonight_by_the_towns_clock(visit, yearbook, now, label, night):
    page = visit(yearbook / "index.html", now)
    assert page.locator("#today h3 a").get_attribute("href") == night.partition("#")[0]
    link = page.get_by_role("link", name=f"Esta noite, {label}")
    assert link.bounding_box()["y"] < 600
    link.click()
    page.wait_for_url(f"**/{night}")
    assert 0 <= page.locator(":target").bounding_box()["y"] < 750


def test_one_tap_leads_to_todays_row_or_daily_page(visit, folder, nautical_folder):
    page = visit(folder / "index.html", "2027-09-17T01:00Z")
    page.get_by_role("link", name="Today, 17 September").click()
    page.wait_for_url("**/table-sun.html#2027-09-17")
    assert page.locator(":target th").inner_text().split() == ["Sep", "17"]
    page = visit(nautical_folder / "index.html", "2021-03-22T23:59Z")
    page.get_by_role("link", name="Today, 22 March").click()
    page.wait_for_url("**/nautical-2021-03-20.html")


@pytest.mark.parametrize("how", [{"script": False}, {"now": "2029-06-01T12:00Z"}])
def test_without_the_script_or_in_another_year_the_months_are_listed(visit, yearbook, how):
    page = visit(yearbook / "index.html", **how)
    assert not page.locator("#today").is_visible()
    assert page.locator("#months a:visible").count() == 12
    assert page.locator("#months a").nth(10).get_attribute("href") == "month-11.html#2027-11-01"
    assert page.locator(".emblem").count() == 0


def test_editions_find_their_shelf_and_are_whole_without_it(visit, tmp_path):
    shelf, options = tmp_path / "shelf", ("--contents", "seasons", "--jobs", 1, "--format")
    command("build", 2027, *options, "html", "-o", shelf, check=True)
    alone = shutil.copytree(shelf / "2027", tmp_path / "elsewhere/2027")
    command("build", "2026-2028", *options, "html", "-o", shelf, check=True)
    command("build", 2029, *options, "data", "-o", shelf, check=True)
    command("build", 2029, *options, "html", "--name", "other #2029", "-o", shelf, check=True)
    command("build", 2027, *options, "html", "-o", shelf, check=True)
    for path in filter(lambda path: path.is_file(), alone.rglob("*")):
        assert path.read_bytes() == (shelf / "2027" / path.relative_to(alone)).read_bytes()

    def beside(folder):
        links = visit(folder / "index.html").locator("#shelf a:visible").all()
        return {link.inner_text(): link.get_attribute("href") for link in links}

    home = {"All editions": "../index.html"}
    both = {"← 2026": "../2026/index.html", "2028 →": "../2028/index.html"}
    assert beside(shelf / "2027") == home | both
    assert beside(shelf / "2028") == home | {"← 2027": "../2027/index.html"}
    assert beside(shelf / "other #2029") == home
    assert beside(alone) == {}
    assert "../" not in (alone / "index.html").read_text("utf-8")

    index = read(shelf / "index.html")
    assert "./2027/data.html" in index.xpath("//a[text()='Data']/@href")
    assert "./2029/data/seasons.csv" in index.xpath("//details/a/@href")
