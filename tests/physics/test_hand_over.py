"""Plans' exports, calculated by the real power-grid-model and EPANET. `scripts/test` installs both."""

import json
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import wntr
from power_grid_model import PowerGridModel
from power_grid_model.utils import json_deserialize
from power_grid_model.validation import assert_valid_input_data

CHECKOUT = Path(__file__).parents[2]
HAAG = CHECKOUT.parent / "shared/data/geo/haag"
TOWNS = {
    "example": ["--example-town", "300"],
    "haag": [
        "--streets",
        HAAG / "streets.shp",
        "--customers",
        HAAG / "building.shp",
        "--source",
        "12.1764626,48.1620758",
    ],
}
# Loads and limits are such that the limits bind.
POWER = """
default_peak_load = 7
level."medium voltage".simultaneity = false
level."low voltage".simultaneity = false
level."low voltage".max_drop_percent = 3
"""
HEAT = "heat.pump_head = {head}\nlevel.network.simultaneity = false\n"


def plan(folder, town, preset, rules):
    if town == "haag" and not HAAG.is_dir():
        pytest.skip("there is no ../shared")
    (folder / "rules.toml").write_text(rules)
    flags = [
        "--preset",
        preset,
        "--rules",
        folder / "rules.toml",
        "--gap",
        "0.5",
        "--time-limit",
        "300",
        "-q",
    ]
    subprocess.run([CHECKOUT / "build/tiernet", "plan", *TOWNS[town], *flags, "-o", folder], check=True)
    design = json.loads((folder / "design.json").read_bytes())
    assert "limit-broken" not in [note["kind"] for note in design["note_details"]]
    return design


def column(folder, layer, key, value):
    with closing(sqlite3.connect(folder / "network.gpkg")) as layers:
        return dict(layers.execute(f'SELECT "{key}", "{value}" FROM {layer}'))


def load_flow(folder):
    """For each kind of component, its rows in the file and its results."""
    text = (folder / "network.pgm.json").read_text(encoding="utf-8")
    grid = json_deserialize(text)
    assert_valid_input_data(grid)
    results = PowerGridModel(grid).calculate_power_flow()
    return json.loads(text)["data"], {
        str(getattr(kind, "value", kind)): rows for kind, rows in results.items()
    }


@pytest.mark.parametrize("town", TOWNS)
def test_voltages_agree_with_power_grid_model(town, tmp_path):
    design = plan(tmp_path, town, "power", POWER)
    rows, results = load_flow(tmp_path)
    volts = dict(zip(results["node"]["id"], results["node"]["u"], strict=True))
    ours = column(tmp_path, "customers", "id", "volts")
    assert len(ours) == len(rows["sym_load"]) == design["served"]
    assert max(abs(volts[load["node"]] - ours[load["name"]]) for load in rows["sym_load"]) < 400 * 0.001

    drop = 100 * (1 - results["node"]["u_pu"].min())
    assert 2 < drop <= 3
    assert design["results"]["worst_drop_percent"] == pytest.approx(drop, abs=0.1)
    for kind, layer in ("line", "links"), ("transformer", "facilities"):
        use = column(tmp_path, layer, "name", "use_percent")
        assert results[kind]["loading"].max() <= 1
        assert 100 * results[kind]["loading"] == pytest.approx(
            [use[row["name"]] for row in rows[kind]], abs=0.2
        )
    losses = results["source"]["p"].sum() - results["sym_load"]["p"].sum()
    assert design["results"]["losses_kw"] == pytest.approx(losses / 1000, rel=0.01)


def test_with_simultaneity_the_grid_is_exported_at_its_sources_peak(tmp_path):
    design = plan(tmp_path, "example", "power", "preset = 'power'")
    _, results = load_flow(tmp_path)
    assert results["sym_load"]["p"].sum() / 1000 == pytest.approx(design["results"]["peak_load"], abs=0.01)
    losses = results["source"]["p"].sum() - results["sym_load"]["p"].sum()
    assert design["results"]["losses_kw"] == pytest.approx(losses / 1000, rel=0.05)
    assert results["node"]["u_pu"].min() >= 0.95
    assert max(results[kind]["loading"].max() for kind in ("line", "transformer")) <= 1


def test_spare_links_are_open_lines_that_carry_their_ring_after_any_cut(tmp_path):
    design = plan(tmp_path, "example", "power", POWER + "protection.max_cut_load = 200")
    rows, _ = load_flow(tmp_path)
    grid = json_deserialize((tmp_path / "network.pgm.json").read_text(encoding="utf-8"))
    assert sum(line["to_status"] == 0 for line in rows["line"]) == len(design["spare_links"]) > 0
    rings = column(tmp_path, "links", "name", "ring")
    for cut in (i for i, line in enumerate(rows["line"]) if rings.get(line["name"])):
        grid["line"]["to_status"] = np.arange(len(rows["line"])) != cut
        results = PowerGridModel(grid).calculate_power_flow()
        assert results["sym_load"]["energized"].all()
        assert results["line"]["loading"].max() <= 1


def test_spare_links_are_closed_pipes(tmp_path):
    design = plan(tmp_path, "example", "heat", HEAT.format(head=10) + "protection.max_cut_load = 1500")
    network = wntr.network.WaterNetworkModel(str(tmp_path / "network.inp"))
    flows = wntr.sim.EpanetSimulator(network).run_sim(file_prefix=str(tmp_path / "epanet")).link["flowrate"]
    closed = [name for name, pipe in network.pipes() if str(pipe.initial_status) == "Closed"]
    assert len(closed) == 2 * len(design["spare_links"]) > 0
    assert flows[closed].abs().max().max() == 0 < flows.max().max()


@pytest.mark.parametrize(("town", "head"), [("example", 2), ("haag", 6)])
def test_pressures_agree_with_epanet(town, head, tmp_path):
    design = plan(tmp_path, town, "heat", HEAT.format(head=head))
    network = wntr.network.WaterNetworkModel(str(tmp_path / "network.inp"))
    results = wntr.sim.EpanetSimulator(network).run_sim(file_prefix=str(tmp_path / "epanet"))
    pascal_per_metre = 1000 * network.options.hydraulic.specific_gravity * 9.80665
    bar = results.node["head"].iloc[0] * pascal_per_metre / 1e5

    link_to = column(tmp_path, "links", "to_node", "name")
    ours = column(tmp_path, "customers", "id", "bar")
    theirs = np.array([bar[link_to[home] + "_S"] - bar[link_to[home] + "_R"] for home in ours])
    assert head - theirs == pytest.approx(head - np.array(list(ours.values())), rel=0.03, abs=2e-4)
    assert 0.7 <= theirs.min() < 0.7 + 0.4 * (head - 0.7)
    assert design["results"]["worst_drop_bar"] == pytest.approx(head - theirs.min(), rel=0.03)

    pipes = [network.get_link(name) for name in network.pipe_name_list]
    # EPANET reports heads in single precision, which is too coarse for the gradient of a very short pipe.
    gradients = [
        1e5 * abs(bar[pipe.start_node_name] - bar[pipe.end_node_name]) / pipe.length
        for pipe in pipes
        if pipe.length > 2
    ]
    assert max(gradients) <= 250
    assert results.link["velocity"].iloc[0].max() <= 3
