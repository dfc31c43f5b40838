import os
import shutil

import pytest

from experiments.report import write_report
from tests.experiments.report.records import write_record

LABEL = "</svg><img src=x><script>document.title='ran'</script>"


@pytest.fixture
def page():
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        program = shutil.which("chromium") or driver.chromium.executable_path
        if not os.path.exists(program):
            pytest.skip("needs Chromium: put it on PATH, or run `playwright install chromium`")
        browser = driver.chromium.launch(
            executable_path=program, args=["--disable-gpu", "--disable-quic"]
        )
        yield browser.new_page(viewport={"width": 1280, "height": 800}, offline=True)
        browser.close()


def test_42_methods_on_30_instances_stay_readable_and_labels_stay_text(tmp_path, page):
    methods = [LABEL, *(f"single_stage(random_permutation, rule_{k})" for k in range(41))]
    problems = [{"name": f"<i>city {k}"} for k in range(30)]
    address = write_report(write_record(tmp_path, problems, methods, runs=2)).as_uri()
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address, timeout=120_000)

    assert requests == [address]
    assert page.title() == "study: hyflex report"
    assert page.locator("script, img").count() == 0
    assert page.locator("tbody th").first.inner_text() == LABEL
    assert page.locator(".instance").count() == 30

    instance = page.locator(".instance").first
    assert not instance.locator("svg").first.is_visible()
    instance.locator("summary").first.click()
    assert instance.locator("h3").inner_text() == "tsp <i>city 0"
    boxes = instance.locator("svg").first
    assert boxes.locator("text", has_text="rule_").count() == 41
    assert boxes.bounding_box()["height"] >= 42 * 14
    assert boxes.locator("text").first.bounding_box()["height"] >= 11
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
