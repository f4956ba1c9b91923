"""The report's life map, in a real browser."""

import dataclasses
import io
import re
import shutil

import numpy as np
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect, sync_playwright

from durafem.pipeline import load_case, load_results
from durafem.pipeline.context import RunContext
from durafem.pipeline.report.run_report import write_run_report
from durafem.pipeline.results.outcome import LifeMap, Spot
from durafem.pipeline.results.read import life_map_of
from durafem.pipeline.results.write import write_results
from durafem.pipeline.run import recipe_of

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
MARKUP = "</script><img src=x onerror=alert(1)>"
# Four squares in a row, from x = 100 to 140. The hot spot lies in the middle of the map.
POINTS = np.array([[100 + 10 * column, 10 * row] for column in range(5) for row in range(2)], float)
SQUARES = np.array([[0, 2, 3, 1]]) + 2 * np.arange(4)[:, None]
RECORD = np.where(np.arange(50_000) == 31_007, 900.0, np.sin(np.arange(50_000)))


@pytest.fixture(scope="module")
def report(cases, tmp_path_factory):
    case, context, folder = load_case(cases / "leaf_spring_50khg"), RunContext(), tmp_path_factory.mktemp("report")
    outcome = recipe_of("leaf").run(case, context)
    flat = LifeMap(
        POINTS,
        SQUARES,
        {"a model": np.array([12.0, 3400.0, np.inf, np.nan])},
        "x, mm",
        "y, mm",
        fields={"temperature, °C": np.array([20.0, 40.0, 60.0, 81.5]), "margin": np.full(4, np.inf)},
        region=np.array([0, 0, 1, 1]),
        spots=[Spot(MARKUP, (120, 5), {"time, s": np.arange(len(RECORD)), "stress, MPa": RECORD})],
    )
    fields = dataclasses.replace(outcome.fields, life_map=flat, regions=["tread", MARKUP], series={})
    write_results(folder, case, dataclasses.replace(outcome, fields=fields, pictures=()), context)
    write_run_report(load_results(folder))
    return folder / "report.html"


@pytest.fixture(scope="module")
def browser():
    if BROWSER is None:
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def page(browser, report, tmp_path):
    """The report alone, with no network. It may ask for no other file, and raise no error."""
    alone, faults = shutil.copy(report, tmp_path / "alone.html"), []
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: request.url == alone.as_uri() or faults.append(request.url))
        page.goto(alone.as_uri())
        page.locator("#map").scroll_into_view_if_needed()
        yield page
    assert not faults


def place(page, share):
    """A share of the way along the axes, at half their height."""
    box = page.locator("#map").bounding_box()
    return box["x"] + 62 + share * (box["width"] - 74), box["y"] + 12 + (box["height"] - 54) / 2


def read_at(page, share):
    page.mouse.move(*place(page, share))
    return page.locator("#map-readout").inner_text()


def colour_at(page, share):
    page.evaluate("new Promise(requestAnimationFrame)")
    x, y = place(page, share)
    return imread(io.BytesIO(page.screenshot(clip={"x": x, "y": y, "width": 1, "height": 1})))[0, 0, :3]


def test_hovering_gives_the_region_and_the_value_of_the_chosen_field(page):
    assert [read_at(page, share).split(" · ")[:2] for share in (0.15, 0.4, 0.6, 0.85)] == [
        ["tread", "life, cycles (a model): 12"],
        ["tread", "life, cycles (a model): 3,400"],
        [MARKUP, "life, cycles (a model): unlimited"],
        [MARKUP, "life, cycles (a model): not assessed"],
    ]
    assert colour_at(page, 0.15) == pytest.approx((0.647, 0, 0.149), abs=0.01)  # The red end of RdYlBu.
    page.get_by_label("Field").select_option("temperature, °C")
    assert "temperature, °C: 81.5" in read_at(page, 0.85)
    assert colour_at(page, 0.85) == pytest.approx((0.993, 0.906, 0.144), abs=0.01)  # The yellow end of viridis.


def test_a_field_that_is_unlimited_everywhere_has_no_colour_bar(page):
    expect(page.locator("#map-bar")).to_be_visible()
    page.get_by_label("Field").select_option("margin")
    expect(page.locator("#map-bar")).to_be_hidden()


def test_zooming_keeps_the_place_under_the_pointer_and_a_drag_moves_the_map(page):
    def x_at(share):
        return float(re.search(r"x, mm: ([\d.]+)", read_at(page, share))[1])

    before, far = x_at(0.3), colour_at(page, 0.6)
    page.mouse.dblclick(*place(page, 0.3))
    assert x_at(0.3) == pytest.approx(before, abs=0.15)  # Three pixels.
    assert ": 3,400" in read_at(page, 0.6)
    assert colour_at(page, 0.6) != pytest.approx(far, abs=0.05)
    page.mouse.down()
    page.mouse.move(*place(page, 0.9))
    page.mouse.up()
    assert ": 12 " in read_at(page, 0.4)
    page.get_by_role("button", name="Whole part").click()
    assert ": unlimited" in read_at(page, 0.6)


def test_a_click_on_a_hot_spot_draws_its_cycle(page):
    page.mouse.click(*place(page, 0.3))
    expect(page.locator("#cycle")).to_be_hidden()
    page.mouse.click(*place(page, 0.5))
    expect(page.locator("#cycle-title")).to_have_text(f"Hot spot 1: {MARKUP}")
    plot = imread(io.BytesIO(page.get_by_label("stress, MPa against time, s").screenshot()))
    rows, columns = np.nonzero(plot[..., 0] - plot[..., 1] > 0.3)
    peak = (columns[rows.argmin()] - columns.min()) / np.ptp(columns)
    assert peak == pytest.approx(31_007 / 50_000, abs=0.01)


def test_a_hot_spot_s_button_brings_it_into_a_zoomed_map(page):
    for _ in range(3):
        page.mouse.dblclick(*place(page, 0.1))
    page.locator("#map-spots button").click()
    page.locator("#map").scroll_into_view_if_needed()
    assert float(re.search(r"x, mm: ([\d.]+)", read_at(page, 0.5))[1]) == pytest.approx(120, abs=0.1)


def test_a_long_record_is_thinned_and_keeps_its_extremes(report):
    stress = life_map_of(load_results(report.parent)).spots[0].cycle["stress, MPa"]
    assert len(stress) <= 1000
    assert (stress.min(), stress.max()) == (RECORD.min(), 900)
