"""The reports, used in a real browser with its mouse, keys, fingers and printer."""

import json
import re
import shutil
import zlib

import geopandas
import pytest
from shapely.geometry import LineString, box

import tiernet
from browser import Browser
from support import CRS, EAST, NORTH, command

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
HOSTILE = '</script></title></svg><img src=x onerror="ran=1"><script>ran=1</script><!--/*data*/{parts}\''
PHONE = (390, 800)


@pytest.fixture(scope="module")
def browser():
    started = Browser()
    yield started
    started.close()


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """Two hamlets with a cabinet each, and a farm that the budget does not reach."""
    lines = [LineString([(EAST + a, NORTH), (EAST + b, NORTH)]) for a, b in ((0, 800), (800, 2600))]
    attributes = {"name": ["Mühlweg", HOSTILE], "highway": "living_street"}
    streets = geopandas.GeoDataFrame(attributes, geometry=lines, crs=CRS)
    places = {"a1": 100, "a2": 200, "a3": 300, "b1": 1500, HOSTILE: 1600, "farm": 2600}
    houses = [box(EAST + x - 30, NORTH + 20, EAST + x + 30, NORTH + 90) for x in places.values()]
    homes = geopandas.GeoDataFrame(geometry=houses, index=list(places), crs=CRS)
    folder = tmp_path_factory.mktemp("town")
    tiernet.plan(streets, homes, (EAST, NORTH), name=HOSTILE, budget=160_000, curve=3, phases=80_000).save(
        folder
    )
    return folder / "report.html"


def screen_place(browser, customer, east=0):
    """Of a point so many metres east of a customer."""
    shape = f"data.customers.find(({{id}}) => id === {json.dumps(customer)}).shape"
    return browser.run(f"(([x, y]) => map.toScreen(x + {east} / data.gridStep, y))({shape})")


def lit(browser, label):
    layer = f"map.lit.find(({{label}}) => label === {json.dumps(label)})"
    return sorted(browser.run(f"{layer}.tiles.all.flatMap(({{items}}) => items.map((i) => i.name ?? i.id))"))


def search(browser, text):
    browser.click("#search")
    browser.run("byId('search').select()")
    browser.send("Input.insertText", text=text)
    return browser.text("#found")


def test_words_are_a_clients_and_text_stays_text(browser, town):
    browser.open(town)
    assert browser.text("#figures").startswith("Build cost")
    assert browser.text("#verdict") == "No design within the budget serves more than 5 homes."
    bill = browser.text("#bill")
    assert all(words in bill for words in ("Quantity", "Cost, EUR", "living street", "Total"))
    assert not re.search(r"\b1 homes|prize|weight", browser.text("aside"))
    assert browser.run("document.querySelectorAll('#table-coverage circle').length") == 3
    assert HOSTILE in search(browser, "<img")
    browser.press("Enter")
    assert HOSTILE in browser.text("#card")
    assert browser.run("[window.ran, document.querySelector('img'), document.title]") == [None, None, HOSTILE]


def test_a_selection_stays_until_escape(browser, town):
    browser.open(town)
    browser.click_at(*screen_place(browser, "a3", east=25))
    browser.mouse("Moved", *screen_place(browser, "b1"))
    assert re.search(r"Customer a3.*Mühlweg.*1 home.*Fed from\sC1.*year\s1", browser.text("#card"), re.DOTALL)
    assert "Customer b1" in browser.text("#details")
    assert (lit(browser, "Customers"), lit(browser, "cabinet")) == (["a3"], ["C1"])
    assert len(lit(browser, "distribution")) >= 2
    browser.press("Escape")
    assert (browser.text("#card"), browser.run("map.lit.length")) == ("", 0)

    browser.click("#facilities th:nth-child(3) button")
    browser.click("#facilities th:nth-child(3) button")
    browser.click("#facilities tbody tr")
    assert lit(browser, "Customers") == sorted(["b1", HOSTILE])


def test_search_and_lists_find_what_the_map_does_not_show(browser, town):
    browser.open(town)
    assert search(browser, "muhlw").splitlines()[0] == "Mühlweg"
    browser.press("Enter")
    assert re.search(r"Customers\s3", browser.text("#card"))
    browser.run("map.layers.find(({label}) => label === 'Unserved').visible = false")
    search(browser, "farm")
    browser.click("#found button")
    assert re.search(
        r"Unserved customer farm.*budget.*Joining it alone\s[\d,]+ EUR", browser.text("#card"), re.DOTALL
    )


def test_every_colouring_paints_the_map_its_own_way(browser, town):
    browser.open(town)
    pictures = browser.run("""Object.fromEntries([...byId("colouring").options].map(({ text }) => {
      Object.assign(byId("colouring"), { value: text }).onchange();
      return [text, map.canvas.toDataURL()];
    }))""")
    assert list(pictures) == ["Level", "Facility", "Type", "Use", "Distance", "Phase"]
    assert len(set(pictures.values())) == len(pictures)
    assert browser.text("#key").splitlines() == ["Year 1", "Year 2"]


@pytest.mark.parametrize("landscape", [False, True])
def test_a_printed_map_keeps_its_proportions_and_its_scale(browser, town, landscape):
    browser.open(town, 1900, 600)
    pdf = browser.print_a4(landscape=landscape)
    # The bar is black, and the houses, 2,560 m from first to last, have a colour of their own.
    bar, per_metre = browser.run("""(() => {
      const { width, height } = byId("sheet");
      const row = (y) => byId("sheet").getContext("2d").getImageData(0, y, width, 1).data;
      const columns = (y, test) => [...row(y).keys()].filter((i) => i % 4 === 0 && test(i)).map((i) => i / 4);
      const foot = row(height - 35);
      const all = byId("sheet").getContext("2d").getImageData(0, 0, width, height).data;
      let [left, right] = [width, 0];
      for (let i = 0; i < all.length; i += 4) {
        if (all[i] !== 0xdc || all[i + 2] !== 0xcf) continue;
        [left, right] = [Math.min(left, (i / 4) % width), Math.max(right, (i / 4) % width)];
      }
      return [columns(height - 35, (i) => foot[i] === 0).length, (right - left) / 2560];
    })()""")
    assert bar / per_metre == pytest.approx(200, rel=0.02)

    # The map is on the first page, and nothing there is stretched.
    first_page = zlib.decompress(re.search(rb"(?s)>> stream\n(.*?)\nendstream", pdf)[1])
    assert b".8627 .8471 .8118 rg" in first_page
    for across, down in re.findall(rb"([\d.]+) 0 0 -?([\d.]+) \S+ \S+ cm", first_page):
        assert float(across) == pytest.approx(float(down), rel=0.005)
    browser.send("Emulation.setEmulatedMedia", media="print")
    shown = [bool(browser.text(part)) for part in ("#zoom", "#colours", "#switches", "#table-coverage")]
    colours = browser.run("getComputedStyle(document.querySelector('.swatch')).printColorAdjust")
    browser.send("Emulation.setEmulatedMedia", media="")
    assert (shown, colours) == ([False, False, True, True], "exact")


def test_nothing_hides_the_network_on_a_desk_or_a_phone(browser, town):
    browser.open(town)
    assert browser.run("map.toScreen(map.box[0], 0)[0] > byId('legend').getBoundingClientRect().right")
    browser.open(town, *PHONE)
    assert browser.text("#switches") == ""
    before = browser.run("map.view.scale")
    browser.pinch(200, 300, 40, 80)
    assert browser.run("map.view.scale") == pytest.approx(2 * before)
    assert browser.run("""new Promise((done) => {
      const [x, y] = map.toScreen(...data.sources[0].shape);
      map.milliseconds = Infinity;
      map.pan(200 - x, 100 - y);
      requestAnimationFrame(() => done(map.toScreen(...data.sources[0].shape).map(Math.round)));
    })""") == [200, 100]
    browser.click("#facilities tbody tr")
    x, y = screen_place(browser, "a2")
    assert browser.run(f"document.elementFromPoint({x}, {y}).id") == "map"
    assert browser.run("[scrollY, document.documentElement.scrollWidth]") == [0, PHONE[0]]


def test_a_cycle_is_selected_with_its_nodes_and_chords(browser, tmp_path):
    names = [HOSTILE, *(f"n{i}" for i in range(1, 26))]
    pairs = [
        *zip(names, [*names[1:], names[0]], strict=True),
        ("n3", "n12"),
        ("n5", "x"),
        ("x", "y"),
        ("y", "n5"),
    ]
    problem = {
        "tiernet": 1,
        "problem": "protection",
        "name": HOSTILE,
        "scheme": "p-cycle",
        "nodes": [{"id": name} for name in (*names, "x", "y")],
        "edges": [{"from": a, "to": b, "unit_cost": 1, "working": 1} for a, b in pairs],
    }
    (tmp_path / "problem.json").write_text(json.dumps(problem))
    solved = command("solve", tmp_path / "problem.json", "--report", tmp_path / "report.html")
    assert solved.returncode == 0, solved.stderr
    browser.open(tmp_path / "report.html", *PHONE)
    assert browser.run("[window.ran, document.querySelector('img')]") == [None, None]
    browser.run("entries.find((entry) => entry.innerText.includes('chord')).id = 'long'")
    browser.click("#long")
    states = """[...drawing.querySelectorAll("SHAPE[data-parts]")].map((mark) => getComputedStyle(mark))"""
    assert browser.run(states.replace("SHAPE", "rect") + ".filter((s) => s.opacity < 1).length") == 2
    lines = states.replace("SHAPE", "polyline")
    assert (
        browser.run(lines + ".filter((s) => s.visibility === 'visible' && s.pointerEvents !== 'none').length")
        == 27
    )
    browser.click("#long + details summary")
    browser.click("#long + details + details summary")
    assert "n25" in browser.text("#long + details")
    assert "n3 - n12" in browser.text("#long + details + details")
    browser.pinch(200, 200, 40, 80)
    assert browser.run("whole.width / box.width") == pytest.approx(2)
