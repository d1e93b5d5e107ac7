"""What a run changes in the open project.

Processing loads no results after a cancel and has no step after an error, so the run asks for both itself.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot
from qgis.utils import iface

NETWORK = "network.gpkg"
# From the top of the legend down. Any other layer comes after these.
_ORDER = (
    "sources",
    "facilities",
    "changed_facilities",
    "open_points",
    "unserved",
    "left_out",
    "notes",
    "repairs",
    "customers",
    "spare_links",
    "links",
    "changed_links",
    "rings",
    "reliable_streets",
    "trenches",
    "service_areas",
)
_HIDDEN = {"notes", "repairs", "rings", "reliable_streets", "trenches"}


class _MainThread(QObject):
    """Algorithms run in the background, but only the main thread may touch the project."""

    called = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.called.connect(self._run)

    @pyqtSlot(object)
    def _run(self, work: Callable[[], None]) -> None:
        work()


_main_thread = _MainThread()


def has_open(project: Any, folder: Path) -> bool:
    decode = QgsProviderRegistry.instance().decodeUri
    paths = (
        decode(layer.providerType(), layer.source()).get("path") for layer in project.mapLayers().values()
    )
    return any(path and Path(path).resolve() == folder / NETWORK for path in paths)


def load_plan(project: Any, folder: Path, title: str) -> None:
    _main_thread.called.emit(lambda: _load_plan(project, folder / NETWORK, title))


def select_feature(project: Any, layer_id: str, feature_id: int) -> None:
    _main_thread.called.emit(lambda: _select_feature(project.mapLayer(layer_id), feature_id))


def _load_plan(project: Any, network: Path, title: str) -> None:
    parts = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(network))
    uris = {part.name(): part.uri() for part in parts}
    group = project.layerTreeRoot().insertGroup(0, title)
    for name in dict.fromkeys([*(name for name in _ORDER if name in uris), *uris]):
        # The file holds each layer's style, which QGIS applies as it opens the layer.
        layer = QgsVectorLayer(uris[name], name.replace("_", " ").capitalize(), "ogr")
        if layer.isSpatial() and layer.featureCount() > 0:
            project.addMapLayer(layer, False)
            group.addLayer(layer).setItemVisibilityChecked(name not in _HIDDEN)


def _select_feature(layer: Any, feature_id: int) -> None:
    if layer is None:
        return
    layer.selectByIds([feature_id])
    if iface:
        iface.setActiveLayer(layer)
        iface.mapCanvas().panToSelected(layer)
