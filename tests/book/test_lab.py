"""``reliabook lab`` as a reader meets it: a real server, kernel and browser."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.book

COMMAND = str(Path(sys.executable).with_name("reliabook"))
NOTEBOOK = "1-1-lifetimes.ipynb"


@pytest.fixture
def lab(browser, site, tmp_path):
    settings = tmp_path / "config/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    offline = {"check_for_updates_class": "jupyterlab.NeverCheckForUpdate", "news_url": None}
    config = {"LabApp": {"open_browser": False, **offline}}
    (tmp_path / "config/jupyter_server_config.json").write_text(json.dumps(config))
    folders = {"JUPYTER_CONFIG_DIR": "config", "JUPYTER_RUNTIME_DIR": "runtime"}
    environment = os.environ | {name: str(tmp_path / folder) for name, folder in folders.items()}
    with (tmp_path / "log").open("w") as log:
        command = [COMMAND, "lab", "--allow-root"]
        server = subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=log)
    try:
        while "is running at" not in (tmp_path / "log").read_text():
            assert server.poll() is None, (tmp_path / "log").read_text()
            time.sleep(0.2)
        yield json.loads(next(tmp_path.glob("runtime/jpserver-*.json")).read_text())
    finally:
        server.terminate()
        server.wait(60)


def test_an_explorer_and_a_check_work_in_jupyterlab(browser, lab):
    assert lab["url"].startswith("http://127.0.0.1:")
    tab = browser.new_page(viewport={"width": 1300, "height": 900})
    tab.set_default_timeout(120_000)
    assert tab.request.get(f"{lab['url']}api/contents").status == 403
    tab.goto(f"{lab['url']}lab/tree/{NOTEBOOK}?token={lab['token']}")
    tab.get_by_text("| Idle").wait_for()
    tab.get_by_role("menuitem", name="Run", exact=True).click()
    tab.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()

    explorer = tab.locator(".explorer").first
    explorer.get_by_text("P(5 years) = 0.779").wait_for()
    before = explorer.locator("svg").inner_html()
    explorer.locator(".noUi-handle").press("ArrowRight")
    expect(explorer).not_to_contain_text("P(5 years) = 0.779", timeout=120_000)
    assert explorer.locator("svg").inner_html() != before

    check = tab.locator(".answer-check", has_text="Reliability for the flight")
    for typed, verdict in (("6e-5", "opposite event"), ("0,99994", "Correct")):
        check.locator("input").fill(typed)
        check.locator("input").press("Enter")
        check.get_by_text(verdict).wait_for()
    expect(tab.locator("details p", has_text="Nine minutes are")).to_be_hidden()
    expect(tab.get_by_text("controller.median()")).to_be_hidden()
    assert tab.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    tab.close()


def test_the_notebooks_command_says_what_it_kept(site, tmp_path):
    (tmp_path / NOTEBOOK).write_text("my own")
    done = subprocess.run([COMMAND, "notebooks", "."], cwd=tmp_path, capture_output=True, text=True)
    assert f"Kept your {NOTEBOOK}" in done.stdout
    assert (tmp_path / NOTEBOOK).read_text() == "my own"
    assert (tmp_path / "1-2-life-data.ipynb").is_file()
