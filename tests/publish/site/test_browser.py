"""The site in Chromium, served from a sub-path on this machine."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

# The first lays pages out as the others do, and takes less time since it has no windows.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")
CHROMIUM = next(filter(None, map(shutil.which, PROGRAMS)), None)
pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("ALMANAC_NEEDS_BROWSER"),
    reason="Chromium is not installed (on Debian: apt install chromium-headless-shell)",
)
# One page of each kind, by the folder of its edition.
PAGES = [
    *(f"2027/{name}" for name in ("index", "calendar", "phenomena", "eclipses", "local")),
    *(f"2027/{name}" for name in ("planets", "table-diary", "explanation", "data")),
    "2027/table-calendar",
    "nautical/nautical",
    "nautical/nautical-2021-06-03",
    "observer/month-11",
    "index",
]
# The dark scheme changes colours alone, which only these rules of axe look at.
CONTRAST, LINK_COLOUR = "color-contrast", "link-in-text-block"
# Contrast is slow to judge, so it is judged on the first piece of text in each style. Axe may pass
# over a lone letter or a sign, so one of those never stands for a word.
MARK_SAMPLES = """() => {
    const styleOf = element => {
        if (!element) return "";
        const { color, fill, background, opacity, font } = getComputedStyle(element);
        return [styleOf(element.parentElement), color, fill, background, opacity, font].join();
    };
    const textOf = node => node.nodeType == Node.TEXT_NODE ? node.data.trim() : "";
    const styles = new Set();
    for (const element of document.querySelectorAll("body *")) {
        const text = [...element.childNodes].map(textOf).join("");
        const isShown = text != "" && element.checkVisibility();
        const style = isShown && styleOf(element) + /\\w\\w/.test(text);
        element.toggleAttribute("data-sample", isShown && !styles.has(style));
        styles.add(style);
    }
    return document.querySelectorAll("[data-sample]").length;
}"""

READABLE = Path(__file__).with_name("readable.js").read_text(encoding="utf-8")
NEXT_FRAME = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
# One table of each kind that is wider than a phone, and how to find its box on the page.
WIDE_TABLES = [
    ("2027/table-sun", ".scroll"),
    ("2027/sun", "#equation-of-time-grid .scroll"),
    ("2027/table-stars-2", ".scroll"),
    ("nautical/nautical-2021-06-03", ".scroll"),
    ("observer/observing", "#occultations .scroll"),
]


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        """The tests' output is no place for a log."""


@pytest.fixture(scope="module")
def root(folder, nautical_folder, yearbook, tmp_path_factory):
    served = tmp_path_factory.mktemp("www")
    shutil.copytree(folder.parent, served / "club/sky")
    shutil.copytree(nautical_folder, served / "club/sky/nautical")
    shutil.copytree(yearbook, served / "club/sky/observer")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=served)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/club/sky/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    assert CHROMIUM, "ALMANAC_NEEDS_BROWSER is set, and Chromium is not installed"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, root):
    """A phone's page, which fails its test on any error or any request outside the site."""
    page, faults = browser.new_page(viewport={"width": 375, "height": 700}), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("response", lambda response: response.status < 400 or faults.append(response.url))
    page.on("request", lambda request: request.url.startswith(root) or faults.append(request.url))
    yield page
    page.close()
    assert faults == []


def test_from_the_shelf_to_a_date(page, root):
    page.goto(root)
    page.get_by_role("link", name="2027").click()
    page.get_by_role("navigation", name="Chapters").get_by_text("The Sun").click()
    page.get_by_role("link", name="The Sun: equatorial place").click()
    page.get_by_role("link", name="Sep", exact=True).click()
    assert page.url == f"{root}2027/table-sun.html#2027-09-01"
    row, head = (page.locator(selector).bounding_box() for selector in (":target", "thead"))
    assert head["y"] >= -1
    assert head["y"] + head["height"] <= row["y"] < 700
    assert page.locator(":target th").inner_text().split() == ["Sep", "1"]


def test_from_the_calendar_to_the_daily_pages(page, root):
    page.goto(f"{root}nautical/nautical.html")
    page.get_by_role("table", name="March").get_by_role("link", name="21").click()
    page.locator("[rel=next]").click()
    assert page.url.endswith("nautical-2021-03-23.html")


def test_a_month_is_a_list_on_a_phone_and_a_grid_on_a_desk(page, root):
    page.goto(f"{root}observer/month-11.html")
    monday, tuesday = (page.locator(f'[id="2027-11-0{day}"]') for day in (1, 2))
    assert monday.bounding_box()["x"] == tuesday.bounding_box()["x"]
    assert monday.evaluate("cell => parseFloat(getComputedStyle(cell).fontSize)") >= 13
    page.set_viewport_size({"width": 1000, "height": 700})
    assert monday.bounding_box()["y"] == tuesday.bounding_box()["y"]


def test_the_observers_figures_fit_a_phone_and_can_be_read(page, root):
    names = ("observing", "satellites", "minor-planets", "eclipses")
    for name in (*(f"observer/{name}" for name in names), "2027/moon"):
        page.goto(f"{root}{name}.html")
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        figures = page.locator("#libration svg" if name == "2027/moon" else "figure svg").all()
        assert figures, name
        for svg in figures:
            assert svg.evaluate("svg => svg.parentNode.scrollWidth <= svg.parentNode.clientWidth")
            sizes = svg.locator("text").evaluate_all("all => all.map(e => e.style.fontSize)")
            # A map's towns are in a smaller type than its ordinary lettering.
            usual_pt = min(size for each in sizes if (size := float(each[:-2])) >= 7.5)
            type_px = usual_pt * svg.evaluate("svg => svg.getCTM().a")
            assert type_px > 8.5, name


def test_downloads(page, root, folder):
    page.goto(f"{root}2027/table-moon.html")
    with page.expect_download() as table:
        page.get_by_role("link", name="moon.csv").click()
    assert table.value.path().read_bytes() == (folder / "data/moon.csv").read_bytes()
    page.goto(f"{root}2027/")
    with page.expect_download() as diary:
        page.get_by_role("link", name="for your calendar").click()
    assert diary.value.path().read_bytes().startswith(b"BEGIN:VCALENDAR")
    book = page.get_by_role("link", name="The book").evaluate("link => link.href")
    assert page.request.get(book).body().startswith(b"%PDF")


def test_wide_tables_do_not_make_a_phones_page_scroll_sideways(page, root):
    for name in ("2027/sun", "2027/moon", "2027/stars", "2027/table-local-days"):
        page.goto(f"{root}{name}.html")
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, name


def opened(page, address, selector, width_px):
    """The first box that the selector finds, at the top of a screen of this width."""
    page.set_viewport_size({"width": width_px, "height": 700})
    page.goto(f"{address}.html")
    page.evaluate("document.fonts.ready")
    box = page.locator(selector).first
    box.evaluate("box => box.scrollIntoView()")
    return box


def readable(box):
    box.page.evaluate(NEXT_FRAME)
    return box.evaluate(READABLE)


def swipe(box, distance_px):
    """Drag a finger leftwards, and yield what can be read on the way and after it lifts."""
    touch = partial(box.page.context.new_cdp_session(box.page).send, "Input.dispatchTouchEvent")
    y = box.bounding_box()["y"] + 120
    touch({"type": "touchStart", "touchPoints": [{"x": 320, "y": y}]})
    for moved in range(31, distance_px, 31):
        touch({"type": "touchMove", "touchPoints": [{"x": 320 - moved, "y": y}]})
        yield readable(box)
    touch({"type": "touchEnd", "touchPoints": []})
    yield readable(box)


@pytest.mark.parametrize("width_px", [360, 390])
@pytest.mark.parametrize(("name", "selector"), WIDE_TABLES)
def test_no_swipe_shows_part_of_a_number(page, root, name, selector, width_px):
    box = opened(page, root + name, selector, width_px)
    assert box.evaluate("box => getComputedStyle(box).boxShadow") != "none"
    box.evaluate("box => box.scrollBy(0, 200)")
    views = [readable(box)]
    for _ in range(12):
        if box.evaluate("box => box.scrollLeft + box.clientWidth < box.scrollWidth - 1"):
            views += swipe(box, 200)
    views.append(readable(box))
    for view in views:
        assert (view["cut"], view["unheaded"]) == ([], [])
        assert 0 in view["whole"]
    assert views[0]["whole"] != views[-1]["whole"]
    assert {column for view in views for column in view["whole"]} >= set(views[0]["filled"])


def test_no_number_is_cut_in_a_browser_without_scroll_timelines(page, root, folder):
    css = (folder / "assets/site.css").read_text(encoding="utf-8")
    css = css.replace("(animation-timeline: view())", "(unknown: property)")
    page.route("**/site.css", lambda route: route.fulfill(body=css, content_type="text/css"))
    box = opened(page, f"{root}2027/table-sun", ".scroll", 360)
    box.evaluate("box => box.scrollBy(0, 200)")
    views = [readable(box), *swipe(box, 300)]
    assert [view["cut"] for view in views if view["cut"]] == []
    assert all(len(view["whole"]) > 1 for view in views)


def test_a_cut_number_is_noticed(page, root):
    box = opened(page, f"{root}2027/table-sun", ".scroll", 360)
    page.add_style_tag(content="th::after { display: none }")
    assert any(view["cut"] for view in swipe(box, 200))


@pytest.mark.parametrize("width_px", [360, 390])
def test_a_worked_sight_and_the_diary_need_no_swipe(page, root, width_px):
    for name, selector in (
        ("nautical/explanation", "#sight .scroll"),
        ("2027/table-diary", ".scroll"),
    ):
        assert readable(opened(page, root + name, selector, width_px))["whole"] == [0, 1]


@pytest.mark.parametrize("width_px", [360, 1200])
def test_headings_stay_in_sight(page, root, width_px):
    for name, selector in [*WIDE_TABLES, ("2027/table-star-places", ".scroll")]:
        box = opened(page, root + name, selector, width_px)
        box.locator("tbody tr").last.evaluate("row => row.scrollIntoView({block: 'end'})")
        view = readable(box)
        assert view["whole"], name
        assert view["unheaded"] == [], name
        for caption in box.locator("caption:not(.unseen)").all():
            assert caption.bounding_box()["y"] >= -1


def test_a_pinned_date_takes_one_line(page, root):
    box = opened(page, f"{root}2027/table-sun", ".scroll", 360)
    heights = box.locator("tbody tr:nth-child(2)").evaluate_all(
        "all => all.map(r => r.offsetHeight)"
    )
    assert max(heights) < 30


@pytest.mark.parametrize(
    "name", ["stars", "stars-2", "star-constants-british", "star-constants-airy", "star-variations"]
)
def test_a_stars_row_is_named_by_the_star(page, root, name):
    page.goto(f"{root}2027/table-{name}.html")
    assert page.locator("tr:has(td:text-is('Vega')) th").inner_text().split() == ["α", "Lyr"]


@pytest.mark.parametrize("name", ["2027/sun", "observer/month-11"])
def test_a_figure_fits_and_is_enlarged_until_its_smallest_names_can_be_read(page, root, name):
    figure = opened(page, root + name, "figure", 360)
    svg = figure.locator("svg")
    assert svg.bounding_box()["width"] <= 360
    figure.locator("label").click()
    sizes = svg.locator("text").evaluate_all("all => all.map(e => parseFloat(e.style.fontSize))")
    assert min(filter(None, sizes)) * svg.evaluate("svg => svg.getCTM().a") >= 12
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_no_table_is_cut_off_on_a_desktop(page, root):
    page.set_viewport_size({"width": 1200, "height": 800})
    side_by_side = ("diary", "planets-physical-2", "star-places")
    for name in (*(f"2027/table-{name}" for name in side_by_side), "nautical/table-increments"):
        page.goto(f"{root}{name}.html")
        hidden_px = page.locator(".scroll").evaluate_all(
            "boxes => boxes.map(box => box.scrollWidth - box.clientWidth)"
        )
        assert max(hidden_px) <= 1, name


def serious(page, selector, options):
    """The rules that axe finds seriously broken within the selector, each with an example."""
    found = page.evaluate(
        "async ([selector, options]) => (await axe.run(selector, options)).violations",
        [selector, {"resultTypes": ["violations"], **options}],
    )
    found = [each for each in found if each["impact"] in ("serious", "critical")]
    return [(each["id"], each["nodes"][0]["html"][:200]) for each in found]


def test_one_faint_word_among_many_is_noticed(page, root):
    page.goto(f"{root}2027/explanation.html")
    page.locator("main p").last.evaluate("paragraph => paragraph.style.color = '#bbb'")
    page.evaluate(Axe().axe_script)
    page.evaluate(MARK_SAMPLES)
    [(rule, example)] = serious(page, "[data-sample]", {"runOnly": [CONTRAST]})
    assert (rule, example[:3]) == (CONTRAST, "<p ")


@pytest.mark.parametrize("name", PAGES)
def test_a_page_fits_a_phone_and_axe_finds_nothing_serious_in_either_scheme(page, root, name):
    page.goto(f"{root}{name}.html")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    # Rows repeat one pattern, and axe takes minutes over thousands of them.
    page.evaluate("document.querySelectorAll('tbody tr:nth-child(n+4)').forEach(r => r.remove())")
    page.evaluate(Axe().axe_script)
    assert serious(page, "html", {"rules": {CONTRAST: {"enabled": False}}}) == []
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert page.evaluate(MARK_SAMPLES) > 3
        assert serious(page, "[data-sample]", {"runOnly": [CONTRAST]}) == []
    assert serious(page, "html", {"runOnly": [LINK_COLOUR]}) == []
