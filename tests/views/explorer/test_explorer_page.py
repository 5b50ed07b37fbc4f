"""The explorer in Chromium, served by the real command, and the report."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from polaraut.proofs import Reproduction
from polaraut.proofs.paper.curves import compare_curves
from polaraut.proofs.paper.values import compare_values
from polaraut.views import write_report

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# Milliseconds. The second allows for compiling the decoders on a busy machine.
PATIENCE, PATIENCE_FOR_KERNELS = 60_000, 600_000

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not CHROMIUM and "CI" not in os.environ, reason="Chromium is not on the PATH"
    ),
]


@pytest.fixture(scope="module")
def address():
    command = [
        sys.executable,
        "-m",
        "polaraut.cli",
        "explore",
        "--port=0",
        "--no-browser",
        "--json",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parent) as server:
        try:
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def browser():
    assert CHROMIUM, "CI needs Chromium on the PATH"
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def page(browser, address):
    """A tab in which no script may fail and nothing may be asked of another server."""
    tab, trouble = browser.new_page(base_url=address), []
    tab.set_default_timeout(PATIENCE)
    tab.on("pageerror", lambda error: trouble.append(error))
    tab.on("request", lambda request: request.url.startswith(address) or trouble.append(request))
    tab.on("console", lambda line: "Content Security" in line.text and trouble.append(line.text))
    yield tab
    tab.close()
    assert not trouble


def settle(page):
    expect(page.locator("main")).to_have_attribute("aria-busy", "false")


def visit(page, query):
    page.goto(f"/?{query}")
    settle(page)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        settle(page)


def tab_to(page, selector):
    """Reach an element with the Tab key alone."""
    for _ in range(30):
        page.keyboard.press("Tab")
        if page.locator(f"{selector}:focus").count():
            return
    pytest.fail(f"Tab never reaches {selector}")


def fact(page, name, code="current"):
    return page.locator(f"#facts .{code} [data-fact={name}] b")


def node(page, row):
    return page.locator(f"[data-row='{row}']")


def test_the_address_gives_the_code(page):
    visit(page, "code=256:31,57&pin=128:27,56&rule=min-sum")
    shown = {"dimension": "128", "generators": "31, 57", "blocks": "3, 5", "distance": "16"}
    for name, value in (shown | {"classes": "9,765"}).items():
        expect(fact(page, name)).to_have_text(value)
    expect(page.locator("#facts .current")).to_contain_text("14,091,959,496,867,840")
    expect(fact(page, "blocks", "pinned")).to_have_text("3, 4")
    expect(page.get_by_role("checkbox", checked=True)).to_have_count(128)


def test_long_values_unfold(page):
    visit(page, "code=5g:1024,512")
    is_cut = "value => value.scrollWidth > value.clientWidth"
    assert fact(page, "generators").evaluate(is_cut)
    page.get_by_role("button", name="more").click()
    assert not fact(page, "generators").evaluate(is_cut)


def test_clicks_grow_and_shrink_and_back_undoes(page):
    visit(page, "code=16:6")
    node(page, 3).hover()
    expect(page.locator("#readout")).to_contain_text("adds 3 rows")
    expect(page.locator(".node.joining")).to_have_count(3)
    node(page, 3).click()
    expect(page).to_have_url(re.compile(r"\?code=16:3$"))
    expect(fact(page, "blocks")).to_have_text("4")
    node(page, 7).click()
    expect(fact(page, "generators")).to_have_text("9")
    page.go_back()
    expect(fact(page, "dimension")).to_have_text("11")
    page.reload()
    expect(fact(page, "generators")).to_have_text("3")


def test_quick_clicks_build_on_each_other(page):
    visit(page, "code=16:")
    page.locator("#hasse").evaluate(
        """hasse => [7, 12].forEach(row => hasse.querySelector(`[data-row="${row}"]`)
            .dispatchEvent(new MouseEvent("click", {bubbles: true})))"""
    )
    expect(fact(page, "generators")).to_have_text("7, 12")


def test_constructions(page):
    visit(page, "code=128:27,56")
    page.get_by_label("Construction").select_option("bhattacharyya")
    expect(fact(page, "generators")).to_have_text("31, 45, 51, 71, 84, 97")
    page.get_by_label("Length").select_option("256")
    expect(fact(page, "generators")).to_have_text("59, 79, 105, 149, 163, 224")
    page.get_by_label("Construction").select_option("rm")
    expect(page).to_have_url(re.compile("code=rm:3,8"))
    visit(page, "code=5g:64,32")
    expect(page.locator(".node.missing")).to_have_attribute("data-row", "26")
    page.get_by_role("button", name="Add the missing rows").click()
    expect(fact(page, "dimension")).to_have_text("33")


def test_a_whole_visit_by_keyboard(page):
    visit(page, "code=8:3")
    tab_to(page, "#namer input")
    page.keyboard.type("16:6")
    press(page, "Enter")
    tab_to(page, "#pin")
    press(page, "Enter")
    tab_to(page, "[data-row='6']")
    press(page, "ArrowRight", "ArrowDown", "Space")  # x0·x3, then x1·x3, then x0·x1·x2
    expect(fact(page, "generators")).to_have_text("6, 8")
    press(page, "ArrowUp", "ArrowRight", "Enter")
    expect(page).to_have_url(re.compile(r"\?code=16:3,8&pin=16:6$"))
    press(page, "Shift+Tab", "ArrowLeft")
    expect(page.get_by_role("tab", selected=True)).to_have_text("Paternoster")
    tab_to(page, "#forward")
    press(page, "Enter", "Space")
    expect(page.locator("#narration")).to_contain_text("Step 2 of")
    press(page, "Shift+Tab", "End")
    expect(page.locator("#narration")).to_contain_text("All riders are at the top")


def test_paternoster(page):
    visit(page, "code=16:11&view=proof&pi=(0,2)(1,3)&start=0")
    expect(page.locator("#verdict")).to_contain_text("does not stabilise")
    for move in ("x0 ↦ x2", "x2 ≽ x1", "x1 ↦ x3"):
        page.get_by_role("button", name="Next", exact=True).click()
        expect(page.locator(".move")).to_have_text(move)
    expect(page.locator("#narration")).to_contain_text("outside the code")
    expect(page.locator("#floors .rider")).to_have_count(4)
    page.locator("#riders button").nth(1).click()
    expect(page.locator(".move")).to_have_text("x0x1")
    expect(page).to_have_url(re.compile("start=0,1$"))


def test_curves_fill_in_and_equal_their_command(page, cli):
    visit(page, "code=rm:2,6&pin=5g:64,32&view=curves")
    page.get_by_label("to, dB").fill("1.5")
    tab_to(page, "#run")
    press(page, "Enter")
    expect(page.locator("#progress")).to_contain_text("Finished:", timeout=PATIENCE_FOR_KERNELS)
    expect(page.locator("#chart .current path")).to_have_count(6)
    expect(page.locator("#chart .pinned path")).to_have_count(4)
    expect(page.locator("#legend .pinned")).to_contain_text("Aut-SC needs a decreasing code")
    command = shlex.split(page.locator("#command").text_content().splitlines()[0])
    frames = [f"{point['frames']:,}" for point in cli(*command[1:], "--workers=1", "--json").json]
    assert page.locator("#counts .current td:last-child").all_text_contents() == frames
    page.get_by_role("button", name="Swap").click()
    expect(page.locator("#chart .pinned path")).to_have_count(6)


def test_one_frame_shows_each_branch_and_the_winner(page):
    visit(page, "")
    tab_to(page, "#tab-order")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#story")).to_contain_text("rescues", timeout=PATIENCE_FOR_KERNELS)
    costs = [float(text.split()[0]) for text in page.locator(".cost b").all_text_contents()]
    assert len(costs) == 4 and costs[0] > min(costs)
    expect(page.locator(".winner .cost")).to_contain_text(f"{min(costs):.1f} winsthe word sent")
    first = page.locator("#story").text_content()
    tab_to(page, "#rescue")
    press(page, "Enter")
    expect(page.locator("#story")).not_to_have_text(first)
    expect(page.locator("#story")).to_contain_text("rescues")
    page.go_back()
    expect(page.locator("#story")).to_have_text(first)
    visit(page, "code=5g:64,32&view=frame")
    expect(page.locator("#story")).to_contain_text("needs a decreasing code")


def test_the_address_holds_the_whole_state(page):
    def shown():
        controls = "all => all.map(one => [one.value, one.checked])"
        texts = page.locator("#unfold, #legend, #narration").all_text_contents()
        return page.locator("#study :is(input, select), #noise input").evaluate_all(controls), texts

    visit(page, "view=frame")
    page.get_by_label("Branches", exact=True).fill("6")
    press(page, "Tab")
    page.get_by_role("tab", name="Error rates").click()
    page.get_by_label("list size").select_option("32")
    page.get_by_label("SC", exact=True).uncheck()
    page.get_by_label("LTA only").check()
    page.get_by_label("to, dB").fill("2.5")
    page.get_by_role("button", name="more").click()
    page.get_by_role("tab", name="Paternoster").click()
    page.get_by_role("button", name="Next", exact=True).click()
    settle(page)
    before = shown()
    page.reload()
    settle(page)
    page.get_by_role("tab", name="One frame").click()
    expect(page.locator("#branches li")).to_have_count(6)
    assert shown() == before and "SCL-32" in before[1][1] and "Step 1 of" in before[1][2]


@pytest.mark.parametrize("view", ["order", "frame", "curves", "proof"])
def test_a_phone_needs_no_sideways_scrolling(page, view):
    page.set_viewport_size({"width": 360, "height": 740})
    visit(page, f"view={view}&pin=5g:64,32")
    wide = "all => all.filter(one => one.scrollWidth > one.clientWidth + 1).length"
    assert not page.locator("html, #facts, .tabs, #order .canvas, #curves .canvas").evaluate_all(
        wide
    )


def test_the_report_leads_from_its_contents_to_its_parts(browser, tmp_path, monkeypatch):
    monkeypatch.setattr("polaraut.views.report.page.FORMATS", ["svg"])  # all that the page shows
    result = Reproduction((), tuple(compare_values()), tuple(compare_curves([])))
    tab = browser.new_page(viewport={"width": 360, "height": 740})
    tab.goto(write_report(result, tmp_path).as_uri())
    tab.get_by_role("link", name="Interlocked cycles").click()
    expect(tab.get_by_role("heading", name="4. Interlocked cycles")).to_be_in_viewport()
    assert tab.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 6
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    tab.close()


def test_a_simulation_stops(page):
    visit(page, "code=rm:4,9&view=curves")
    held = []
    page.route("**/api/measure", lambda route: held.append(route))
    with page.expect_request("**/api/measure"):
        page.get_by_role("button", name="Simulate").click()
    page.get_by_role("button", name="Stop").click()
    point = {"frames": 16, "block_errors": 8, "bler": 0.5, "ci_low": 0.2, "ci_high": 0.8}
    held[0].fulfill(json=point | {"finished": False, "limits": {"errors": 9, "frames": 99}})
    expect(page.locator("#chart .curve .open")).to_have_count(1)
    expect(page.locator("#run")).to_have_text("Simulate")
    assert len(held) == 1


def test_bad_input_stays_text_and_changes_nothing(page):
    visit(page, "code=16:6&pin=<b id=mine>bold</b>")
    expect(page.get_by_role("alert")).to_contain_text("<b id=mine>bold</b>")
    expect(page.locator("#mine")).to_have_count(0)
    page.locator("#namer input").fill("frozen:rows.txt")
    press(page, "Enter")
    expect(page.get_by_role("alert")).to_contain_text("cannot read the file")
    expect(fact(page, "generators")).to_have_text("6")
    node(page, 9).click()
    expect(page.get_by_role("alert")).to_be_hidden()


def test_a_lost_server_is_reported(page):
    visit(page, "code=16:6")
    page.route("**/api/**", lambda route: route.abort())
    node(page, 9).click()
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
