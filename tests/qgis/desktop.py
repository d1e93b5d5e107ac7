"""Runs inside the QGIS desktop: installs the zip, and uses the algorithms' dialogs as a planner would."""

import json
import os
import time
import traceback
from pathlib import Path

import processing
import pyplugin_installer
from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QProgressBar, QTextEdit
from qgis.utils import iface

HOME, BUILD = Path.home(), Path(os.environ["TIERNET_BUILD"])
PROJECT = QgsProject.instance()


def wait_until(condition, seconds=30):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        QgsApplication.processEvents()
        time.sleep(0.02)


def pause(seconds):
    end = time.monotonic() + seconds
    wait_until(lambda: time.monotonic() > end)


def log_of(dialog):
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def start(algorithm, town, name, **values):
    values = town | {"TIME_LIMIT": 1, "THREADS": 1, "NAME": name, "OUTPUT": str(HOME / name)} | values
    dialog = processing.createAlgorithmDialog(f"tiernet:{algorithm}", values)
    dialog.show()
    dialog.runButton().click()
    return dialog


def finish(dialog):
    wait_until(dialog.runButton().isEnabled)
    pause(0.2)
    dialog.hide()
    print(log_of(dialog), flush=True)
    return log_of(dialog)


def layers_of(name):
    return {node.name(): node.layer() for node in PROJECT.layerTreeRoot().findGroup(name).findLayers()}


def opened(name):
    return PROJECT.addMapLayer(QgsVectorLayer(f"{HOME}/town.gpkg|layername={name}", name))


def drawn(name, kind, geometries):
    """A scratch layer that is still being edited."""
    layer = PROJECT.addMapLayer(QgsVectorLayer(kind, name, "memory"))
    layer.setCrs(PROJECT.mapLayersByName("streets")[0].crs())
    layer.startEditing()
    for geometry in geometries:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(geometry)
        assert layer.addFeature(feature)
    return layer


def geometries_of(layer):
    return [feature.geometry() for feature in layer.getFeatures()]


def a_selection_with_an_unsaved_house(town):
    houses = town["CUSTOMERS"]
    houses.startEditing()
    beside_the_source = geometries_of(town["SOURCE"])[0].buffer(1, 1)
    beside_the_source.translate(4, 4)
    new = QgsVectorLayerUtils.createFeature(houses, beside_the_source, {1: "new house"})
    assert houses.addFeature(new)
    houses.selectByExpression("fid <= 40 or id = 'new house'")
    selected = QgsProcessingFeatureSourceDefinition(houses.id(), selectedFeaturesOnly=True)
    finish(start("plan", town, "Selection", CUSTOMERS=selected))
    ids = {feature["id"] for feature in layers_of("Selection")["Customers"].getFeatures()}
    assert ids == {"new house", *(f"house-{number}" for number in range(1, 41))}, ids
    houses.rollBack()
    houses.removeSelection()
    assert "is open" in finish(start("plan", town, "Selection"))
    PROJECT.layerTreeRoot().findGroup("Selection").setItemVisibilityChecked(False)


def an_error_selects_its_feature(town):
    homes = drawn("homes", "Polygon?field=load:integer", geometries_of(town["CUSTOMERS"])[:5])
    bad = sorted(homes.allFeatureIds())[2]
    homes.changeAttributeValue(bad, 0, -3)
    log = finish(start("plan", town, "Error", CUSTOMERS=homes))
    assert "homes: feature" in log and "Traceback" not in log
    assert homes.selectedFeatureIds() == [bad]
    homes.rollBack()


def cancel_keeps_the_design(town):
    dialog = start("plan", town, "First", TIME_LIMIT=60)
    wait_until(lambda: "objective" in log_of(dialog) and dialog.findChild(QProgressBar).value() >= 2)
    dialog.cancelButton().click()
    assert "best design is kept" in finish(dialog)
    design = json.loads((HOME / "First/design.json").read_text())
    assert design["served"] == 200 and design["seconds"] < 20
    assert layers_of("First")["Links"].renderer().type() != "singleSymbol"


def a_revision_follows_the_map(town):
    vetoed = geometries_of(layers_of("First")["Facilities"])[0]
    corners = [QgsGeometry(line.vertexAt(0)) for line in geometries_of(town["STREETS"])]
    wanted = max(corners, key=vetoed.distance)
    edits = {
        "VETO_FACILITIES": drawn("vetoes", "Point", [vetoed]),
        "KEEP_FACILITIES": drawn("wanted", "Point", [wanted]),
        "VETO_STREETS": drawn("nothing yet", "LineString", []),
    }
    dialog = start("revise", town, "Second", START=str(HOME / "First/design.json"), FORBID_RADIUS=50, **edits)
    finish(dialog)
    layers = layers_of("Second")
    places = geometries_of(layers["Facilities"])
    assert min(map(vetoed.distance, places)) >= 50
    assert min(map(wanted.distance, places)) < 30
    removed = QgsFeatureRequest().setFilterExpression("change = 'removed'")
    assert any(f.geometry().distance(vetoed) < 1 for f in layers["Changed facilities"].getFeatures(removed))
    return dialog


def screenshot(dialog):
    PROJECT.layerTreeRoot().findGroup("First").setItemVisibilityChecked(False)
    iface.mainWindow().setGeometry(0, 0, 1000, 1000)
    for dock in iface.mainWindow().findChildren(QDockWidget):
        dock.setVisible(dock.objectName() == "Layers")
    dialog.show()
    dialog.setGeometry(1000, 0, 900, 1000)
    dialog.showParameters()
    pause(0.5)
    iface.mapCanvas().zoomToFullExtent()
    pause(2)
    assert QgsApplication.primaryScreen().grabWindow(0).save(str(BUILD / "qgis.png"))


def main():
    try:
        pyplugin_installer.instance().installFromZipFile(str(HOME / "plugin.zip"))
        ProcessingConfig.setSettingValue("TIERNET_PROGRAM", str(BUILD / "tiernet"))
        town = {"STREETS": opened("streets"), "CUSTOMERS": opened("buildings")}
        town["SOURCE"] = drawn("exchange", "Point", geometries_of(opened("source")))
        a_selection_with_an_unsaved_house(town)
        an_error_selects_its_feature(town)
        cancel_keeps_the_design(town)
        screenshot(a_revision_follows_the_map(town))
        print("The desktop passed.", flush=True)
    except Exception:
        print(traceback.format_exc(), flush=True)
    os._exit(0)  # Quitting would ask about the unsaved layers.


QTimer.singleShot(0, main)
