"""Anyone can read the site, wherever it is hosted."""

import threading
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup

pytestmark = pytest.mark.book


# Contrast takes axe up to half a minute a page, and follows from how a text and all that
# encloses it are painted. So of the texts that are painted alike, the two longest are judged.
MARK_SAMPLES = """() => {
  const names = ["color", "backgroundColor", "backgroundImage", "opacity", "filter", "fontSize",
    "fontWeight", "textShadow", "mixBlendMode", "visibility", "position", "overflow"];
  const alike = new Map();
  const walk = (element, outer) => {
    const style = getComputedStyle(element);
    const paint = [outer, element.tagName, ...names.map((name) => style[name])].join();
    const own = [...element.childNodes].map((node) => node.nodeType == 3 ? node.data : "").join("");
    const letters = own.replace(/[^\\p{L}\\p{N}]/gu, "").length;
    if ((letters || element.matches("input")) && element.checkVisibility()) {
      if (!alike.has(paint)) alike.set(paint, []);
      alike.get(paint).push([letters, element]);
    }
    for (const child of element.children) walk(child, paint);
  };
  walk(document.querySelector("article"), "");
  for (const texts of alike.values())
    for (const [, element] of texts.sort((a, b) => b[0] - a[0]).slice(0, 2))
      element.dataset.sample = "";
}"""
SETTLE = """async () => {
  await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
  document.getAnimations().forEach((animation) => animation.finish());
}"""
CONTRAST = "color-contrast"


def violations(tab, where, **options):
    options |= {"preload": False, "resultTypes": ["violations"]}  # file:// forbids preloading
    found = tab.evaluate(
        "async ([where, options]) => (await axe.run(where, options)).violations", [where, options]
    )
    return [
        (fault["id"], node["html"][:120])
        for fault in found
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]


def grave_faults(tab):
    """All rules once; then, in each theme, those that depend on colour."""
    tab.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    tab.evaluate(Axe().axe_script)
    faults = {"any": violations(tab, "article", rules={CONTRAST: {"enabled": False}})}
    for theme in ("light", "dark"):
        tab.emulate_media(color_scheme=theme)
        tab.wait_for_selector(f"html[data-theme={theme}]")
        tab.evaluate(SETTLE)
        tab.evaluate(MARK_SAMPLES)
        faults[theme] = violations(tab, "[data-sample]", runOnly=[CONTRAST])
    faults["dark"] += violations(tab, "article", runOnly=["link-in-text-block"])
    return [(setting, *fault) for setting, found in faults.items() for fault in found]


def test_axe_finds_no_grave_fault(visit, section):
    assert grave_faults(visit(section.name)) == []


def test_axe_would_find_them(visit):
    tab = visit("book/welcome")
    tab.locator("article section").last.evaluate(
        "(section, markup) => section.insertAdjacentHTML('beforeend', markup)",
        "<input><p style='color: #ddd'>Pale</p><div style='background: #eee'><p>On pale</p></div>",
    )
    assert [fault[:2] for fault in grave_faults(tab)] == [
        ("any", "label"),
        ("light", CONTRAST),
        ("dark", CONTRAST),
    ]


def test_every_internal_link_has_a_target(site):
    @cache
    def parsed(file):
        return BeautifulSoup(file.read_text(encoding="utf-8"), "html.parser")

    @cache
    def anchors(file):
        return {tag["id"] for tag in parsed(file).select("[id]")} | {""}

    links = [
        (page, urlsplit(link["href"]))
        for page in site.glob("book/**/*.html")
        for link in parsed(page).select("a[href]")
    ]
    targets = {
        ((page.parent / unquote(url.path)).resolve() if url.path else page, unquote(url.fragment))
        for page, url in links
        if not url.scheme
    }
    assert any(fragment for _, fragment in targets)
    assert [
        (file, fragment)
        for file, fragment in targets
        if not file.is_file() or (fragment and fragment not in anchors(file))
    ] == []


def test_the_site_works_under_a_sub_path(browser, site):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.new_context() as context:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        root, tab, answers = (
            f"http://127.0.0.1:{server.server_port}/{site.name}/",
            context.new_page(),
            [],
        )
        tab.on("response", lambda response: answers.append((response.url, response.status)))
        tab.goto(root + "book/design/sizing.html")
        tab.wait_for_selector("mjx-container")
        readout = tab.locator(".readout").first
        before = readout.inner_text()
        tab.locator("input[type=range]").first.press("ArrowRight")
        after = readout.inner_text()
        server.shutdown()
    assert before != after
    assert [
        url for url, status in answers if status != 200 or not unquote(url).startswith(root)
    ] == []
