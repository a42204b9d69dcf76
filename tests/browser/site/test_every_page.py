"""Each page of the built book, on a phone with no network. One load serves all the checks."""

import re
from importlib.resources import files
from pathlib import Path

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).parents[3]
PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
AXE = files("axe_playwright_python").joinpath("axe.min.js").read_text(encoding="utf-8")
SERIOUS_FAULTS = Path(__file__).with_name("accessibility.js").read_text(encoding="utf-8")
CUT_OFF = """selector => [...document.querySelectorAll("article " + selector)]
    .filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.innerText)"""


@pytest.fixture(scope="module")
def measured():
    """The kinds of text whose contrast has been measured. All pages have the same style sheets."""
    return set()


@pytest.mark.parametrize("name", PAGES)
def test_page(page, site, name, measured):
    missing = []
    page.on("response", lambda response: response.ok or missing.append(response.url))
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{site}/{name}.html")
    check_maths(page)
    assert page.locator("article img:not([alt]), article img[alt='']").count() == 0
    check_explorers(page, name)
    page.evaluate("document.querySelectorAll('article details').forEach(fold => fold.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate(CUT_OFF, ".cell_output pre") == []
    assert accessibility_faults(page, measured) == []
    page.set_viewport_size({"width": 700, "height": 800})  # a sheet of paper
    page.emulate_media(media="print")
    assert page.evaluate(CUT_OFF, "pre") == []
    assert page.outside == missing == []
    # The theme declares this twice, for a feature that we do not use.
    assert [error for error in page.errors if "THEBE_JS_URL" not in error] == []
    assert (ROOT / "_build/html" / f"{name}.html").stat().st_size < 3_000_000


def check_maths(page):
    expect(page.locator("article .math:not(:has(mjx-container))")).to_have_count(0)
    assert page.locator("mjx-merror").count() == 0
    prose = " ".join(page.locator("article section > :is(p, ul, blockquote)").all_inner_texts())
    assert not re.findall(r"\$\$|\\[a-z]{2,}[{_^]", prose)  # a formula that Markdown did not see


def check_explorers(page, name):
    [source] = [path for path in ROOT.glob(f"{name}.*") if path.suffix in (".md", ".ipynb")]
    explorers = page.locator(".simlab-explorer").all()
    if name.startswith("notebooks/") or name == "book/index":
        calls = re.findall(
            r'(?m)^(?: +")?sl\.(?:explore|step_through)\(', source.read_text("utf-8")
        )
        assert len(explorers) == len(calls)
    for explorer in explorers:
        picture = explorer.locator("img")
        for control in explorer.locator("input, select").all():
            before = picture.get_attribute("src")
            control.press("End" if control.input_value() == "0" else "Home")
            assert picture.get_attribute("src") != before, control.get_attribute("aria-label")
            assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0


def accessibility_faults(page, measured):
    # No colour may be caught half-way through a change.
    page.add_style_tag(content="* { transition: none !important; animation: none !important; }")
    page.evaluate(AXE)
    faults, kinds = page.evaluate(SERIOUS_FAULTS, list(measured))
    measured.update(kinds)
    return faults


def test_a_request_to_another_machine_is_noted_and_refused(page, site):
    page.goto(f"{site}/book/parts/intervals.html")
    other_name = site.replace("127.0.0.1", "localhost")  # The same server would answer.
    ask = "url => fetch(url, {mode: 'no-cors'}).then(() => 'answered', () => 'refused')"
    assert page.evaluate(ask, f"{other_name}/index.html") == "refused"
    assert page.outside == [f"{other_name}/index.html"]


def test_the_accessibility_check_can_fail(page, site):
    page.goto(f"{site}/book/parts/intervals.html")
    measured = set()
    assert accessibility_faults(page, measured) == []
    page.reload()
    page.evaluate("[...document.querySelectorAll('article p')].pop().style.color = '#222'")
    page.evaluate("document.querySelector('article p a').replaceChildren()")
    found = {fault.split(":")[0] for fault in accessibility_faults(page, measured)}
    assert found == {"light, link-name", "dark, color-contrast"}
