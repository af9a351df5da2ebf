"""The saved page, driven in Chromium with no network."""

import os
import shutil
from importlib.util import find_spec

import networkx as nx
import pytest

import nx_edgecomm as ec

HOSTILE = "</script><b>&$x$"
CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(
    not (CHROMIUM and find_spec("playwright")) and "EDGECOMM_REQUIRE_BROWSER" not in os.environ,
    reason="needs chromium on the PATH, and playwright",
)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser, tmp_path):
    """Open page.html, and fail afterwards on any request or error."""
    url = (tmp_path / "page.html").as_uri()
    page = browser.new_page(offline=True)
    faults = []
    page.route(lambda other: other != url, lambda route: route.abort())
    page.on("request", lambda request: request.url == url or faults.append(request.url))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    yield lambda: page.goto(url) and page
    page.close()
    assert faults == []


def explored(found, visit, tmp_path):
    ec.explore(found).save(tmp_path / "page.html")
    page = visit()
    page.wait_for_selector("#list .row")
    return page


def names_in(page, selector):
    return page.locator(f"{selector} .row .dot + span").all_inner_texts()


def shows(page, selector, text):
    from playwright.sync_api import expect

    expect(page.locator(selector)).to_contain_text(text, timeout=20_000, use_inner_text=True)


def largest_disc(page):
    page.wait_for_selector("#list .row")
    page.wait_for_timeout(400)  # for the plot to settle, and so that two clicks are no double click
    box = page.locator("#plot").bounding_box()
    x, y = page.evaluate("picture.pixel(0)")
    return box["x"] + x, box["y"] + y


def two_cliques():
    G = nx.complete_graph([HOSTILE, "a", "b", "Émile"])
    G.add_edges_from([(HOSTILE, "y"), (HOSTILE, "z"), ("y", "z"), ("a", "a")])
    labels = {edge: "small" if {"y", "z"} & set(edge) else f"big {HOSTILE}" for edge in G.edges}
    return ec.EdgeCommunities.from_labels(G, labels)


def test_open_go_back_search_and_hover(visit, tmp_path):
    ec.explore(two_cliques()).save(tmp_path / "page.html")
    page = visit()
    page.mouse.click(*largest_disc(page))
    shows(page, "#trail", f"big {HOSTILE}")
    shows(page, "#heading", "4 nodes")
    page.click("#back")
    shows(page, "#heading", "2 communities")

    page.fill("#search", "emile")
    shows(page, "#list", "Émile")
    page.fill("#search", HOSTILE)
    shows(page, "#heading", "2 matches")
    page.press("#search", "Enter")
    shows(page, "#card h3", HOSTILE)
    page.click("#card .row:has-text('small')")
    shows(page, "#heading", "3 nodes")

    page.mouse.move(*largest_disc(page))
    shows(page, "#tip h3", HOSTILE)
    assert page.locator("#tip .figure").all_inner_texts() == ["60%", "40%"]
    assert page.locator("b").count() == 0
    assert HOSTILE in page.evaluate("picture.plot.document.get_model_by_name('tags').data.text")

    unit = page.evaluate("picture.unit()")
    page.mouse.wheel(0, -300)
    page.wait_for_function(f"picture.unit() < {0.95 * unit}")
    left = page.evaluate("picture.plot.x_range.start")
    page.mouse.down()
    page.mouse.move(5, 300, steps=4)
    page.mouse.up()
    page.wait_for_function(f"picture.plot.x_range.start > {left}")


def test_a_hierarchy_opens_level_by_level(visit, tmp_path):
    hierarchy = ec.hierarchical_label_propagation(nx.grid_2d_graph(12, 12), seed=0)
    ec.explore(hierarchy).save(tmp_path / "page.html")
    page = visit()
    top = max(level for level, parts in enumerate(hierarchy) if len(parts) > 1)
    assert top > 0
    for level in range(top, -1, -1):
        page.mouse.click(*largest_disc(page))
        shows(page, "#trail button:disabled", f"Level {level}, community")
    shows(page, "#heading", "nodes")
    page.click("#trail button")
    shows(page, "#heading", f"{len(hierarchy[top])} communities")


def test_an_edge_hierarchy_opens_down_to_a_node_and_lists_each_background(visit, tmp_path):
    G = nx.relabel_nodes(nx.ring_of_cliques(4, 6), "node {}".format)
    ec.explore(ec.community_hierarchy(G, seed=0)).save(tmp_path / "page.html")
    page = visit()
    shows(page, "#list", "2 edges, 4 nodes, in no community of level 1")
    page.mouse.click(*largest_disc(page))
    shows(page, "#list", "1 edge, 2 nodes, in no community of level 0")
    assert page.locator("#list .row").count() == 3
    page.mouse.click(*largest_disc(page))
    shows(page, "#heading", "6 nodes")
    page.mouse.click(*largest_disc(page))
    shows(page, "#card h3", "node ")


def test_two_notebook_views_are_independent(visit, tmp_path):
    empty = ec.explore(ec.edge_louvain_communities(nx.Graph()))
    cells = ec.explore(two_cliques())._repr_html_() + empty._repr_html_()
    (tmp_path / "page.html").write_text(f'<meta charset="utf-8">{cells}', encoding="utf-8")
    page = visit()
    first = page.frame_locator("iframe >> nth=0")
    first.locator("#list .row").first.click()
    shows(first, "#trail", f"big {HOSTILE}")
    page.locator("iframe >> nth=1").scroll_into_view_if_needed()
    shows(page.frame_locator("iframe >> nth=1"), "#trail", "0 communities")


def test_save_writes_a_png_named_after_the_view_also_in_a_notebook(visit, tmp_path):
    cell = ec.explore(two_cliques())._repr_html_()
    (tmp_path / "page.html").write_text(f'<meta charset="utf-8">{cell}', encoding="utf-8")
    page = visit()
    frame = page.frame_locator("iframe")
    for name in ("2-communities-of-10-edges.png", "big-script-b-x.png"):
        frame.locator("#list .row").first.wait_for()
        with page.expect_download(timeout=10_000) as download:
            frame.get_by_title("Save").click()
        assert download.value.suggested_filename == name
        assert download.value.path().read_bytes().startswith(b"\x89PNG")
        frame.locator("#list .row").first.click()


def test_search_takes_words_in_any_order_and_plain_letters(visit, tmp_path):
    wanted = {
        "tromso": "Tromsø",
        "lodz": "Łódź",
        "giessen": "Gießen",
        "thorshofn": "Þórshöfn",
        "heathrow london": "London Heathrow",
        "gatwick, lon": "London Gatwick",
        "norway north": "North Norway",
    }
    *places, community = wanted.values()
    found = ec.EdgeCommunities.from_labels(nx.path_graph(places), [community] * 5)
    page = explored(found, visit, tmp_path)
    for query, name in wanted.items():
        page.fill("#search", query)
        assert names_in(page, "#list") == [name]


def test_every_row_of_a_list_and_every_community_of_a_node_can_be_reached(visit, tmp_path):
    found = ec.EdgeCommunities.from_labels(nx.star_graph(210), range(210))
    page = explored(found, visit, tmp_path)
    communities = [f"Community {label}" for label in range(210)]
    assert names_in(page, "#list") == communities[:200]
    page.press("#list .more", "Enter")
    assert names_in(page, "#list") == communities
    page.keyboard.press("Enter")  # the focus is on the first of the new rows
    shows(page, "#trail", "Community 200")
    page.keyboard.press("Escape")
    shows(page, "#list .row:focus", "Community 200")
    page.keyboard.press("Enter")

    page.mouse.move(*largest_disc(page))
    shows(page, "#tip", "and 202 more")
    page.click("#list .row")
    page.click("#card .more")
    page.click("#card .more")
    assert names_in(page, "#card") == communities


def test_a_card_shows_the_share_of_background_and_opens_it(visit, tmp_path):
    labels = ["few"] * 3 + [-1] * 97
    found = ec.EdgeCommunities.from_labels(nx.star_graph(100), labels, background=-1)
    page = explored(found, visit, tmp_path)
    page.click("#list .row")
    page.click("#list .row")
    assert names_in(page, "#card") == ["few", "Background"]
    assert page.locator("#card .figure").all_inner_texts() == ["100%", "97%"]
    page.click("#card .row:has-text('Background')")
    shows(page, "#heading", "98 nodes")
    assert page.inner_text("#card h3") == "0"


@pytest.mark.parametrize(
    ("method", "in_overview", "in_community"),
    [
        (lambda G: ec.EdgeCommunities.from_labels(G, [0] * 15 + [1] * 16), "16 edges", "here"),
        (lambda G: ec.community_hierarchy(G, seed=0), "15 edges", "here"),
        (lambda G: ec.hierarchical_label_propagation(G, seed=0), "6 nodes", "in all"),
    ],
)
def test_a_list_names_the_measure_that_orders_it(
    method, in_overview, in_community, visit, tmp_path
):
    G = nx.barbell_graph(6, 0)
    page = explored(method(G), visit, tmp_path)
    assert page.inner_text("#list .figure") == in_overview
    page.click("#list .row >> nth=1")
    clique = [int(name) for name in names_in(page, "#list")]
    degree = (G.subgraph(clique) if in_community == "here" else G).degree
    expected = [f"{degree[node]} edges {in_community}" for node in clique]
    assert page.locator("#list .figure").all_inner_texts() == expected
    shows(page, "#legend", f"sized by its edges {in_community}")


def test_a_view_says_which_levels_it_skips(visit, tmp_path):
    G = nx.disjoint_union(nx.grid_2d_graph(12, 12), nx.complete_graph(3))
    hierarchy = ec.hierarchical_label_propagation(G, seed=0)
    page = explored(hierarchy, visit, tmp_path)
    page.click("#list .row >> nth=-1")
    shows(page, "#heading", "3 nodes")
    shows(page, "#notes", "This community is the same down to level 0, so these are its nodes.")
    page.fill("#search", "level 1, community 0")
    page.press("#search", "Enter")
    shows(page, "#list", "Level 0")
    assert page.inner_text("#notes") == ""


@pytest.mark.parametrize("method", [ec.infer_edge_communities, ec.community_hierarchy])
@pytest.mark.filterwarnings("ignore:.*no group")
def test_a_page_without_communities_points_to_the_background(method, visit, tmp_path):
    page = explored(method(nx.path_graph(4), seed=0), visit, tmp_path)
    assert page.inner_text("#legend") == "There is no community. Open the background in the list."
    page.click("#list .row")
    shows(page, "#heading", "4 nodes")


def zoom_of(page):
    """Return the middle of the picture, and how much of the whole view it spans."""
    page.wait_for_timeout(400)  # for the plot to settle
    return page.evaluate(
        """() => {
          const { x_range: x, y_range: y } = picture.plot;
          const part = picture.unit() / picture.fittedUnit;
          return [(x.start + x.end) / 2, (y.start + y.end) / 2, part];
        }"""
    )


def test_the_zoom_outlasts_a_resize_and_a_visit_but_not_a_reset(visit, tmp_path):
    page = explored(two_cliques(), visit, tmp_path)
    whole = zoom_of(page)
    page.mouse.move(*largest_disc(page))
    page.mouse.wheel(0, -300)
    zoomed = zoom_of(page)
    assert zoomed[2] < 0.95
    page.set_viewport_size({"width": 900, "height": 600})
    assert zoom_of(page) == pytest.approx(zoomed)
    page.click("#list .row")
    assert zoom_of(page)[2] == pytest.approx(1)
    page.click("#back")
    assert zoom_of(page) == pytest.approx(zoomed)
    page.get_by_title("Reset").click()
    assert zoom_of(page) == pytest.approx(whole)


def test_the_focus_goes_to_the_card_and_esc_leads_back_step_by_step(visit, tmp_path):
    page = explored(two_cliques(), visit, tmp_path)

    def after(key, focused, text):
        page.keyboard.press(key)
        shows(page, f"{focused}:focus", text)

    page.focus("#list .row >> nth=1")
    after("Enter", "#card", "small")
    after("Tab", "#list .row", HOSTILE)
    after("Enter", "#card", HOSTILE)
    after("Tab", "#card .row", "big")
    after("Escape", "#list .row", HOSTILE)
    after("Escape", "#list .row", "small")

    page.fill("#search", "emile")
    page.focus("#list .row")
    after("Enter", "#card", "Émile")
    after("Escape", "#list .row", "Émile")
    shows(page, "#heading", "1 match")
    page.keyboard.press("Escape")
    shows(page, "#heading", "2 communities")
    assert page.input_value("#search:focus") == ""


def test_the_second_side_stands_on_squares(visit, tmp_path):
    graph = ec.from_edges([*"aab"], [1, 2, 3], bipartite=True)
    page = explored(ec.EdgeCommunities.from_labels(graph, [0, 0, 1]), visit, tmp_path)
    page.locator("#list .row").first.click()
    shows(page, "#legend", "Squares are the second side")
    assert page.evaluate("picture.plot.document.get_model_by_name('frames').data.x.length") == 2
