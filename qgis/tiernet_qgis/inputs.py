"""Copies a layer as QGIS has it now, with its selection, filter and unsaved edits, for the program."""

from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsProcessingFeatureSource,
    QgsVectorFileWriter,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from .program import PlanError

_KEY = "qgis_feature"
_FIRST_UNSAVED = 1_000_000_000  # Unsaved features have negative ids, which a file cannot hold.
if Qgis.QGIS_VERSION_INT >= 33800:  # The older types then draw a warning.
    _INTEGER, _TEXT = QMetaType.Type.LongLong, QMetaType.Type.QString
else:
    _INTEGER, _TEXT = QVariant.LongLong, QVariant.String


class Input:
    """`action` makes each feature an edit of that kind."""

    def __init__(self, flag: str, source: Any, layer_id: str | None, action: str | None) -> None:
        self.flag, self.layer_id, self.action = flag, layer_id, action
        self.name: str = source.sourceName()
        self.path: Path | None = None
        self._source = source
        self._ids: dict[int, int] = {}

    def feature_id(self, number: int | None) -> int | None:
        """QGIS's id for the feature that the program knows by this number."""
        return None if number is None else self._ids.get(number)

    def write(self, path: Path, transforms: Any, feedback: Any) -> int:
        """Returns the number of features."""
        self.path = path
        added = {"action": self.action} if self.action else {}
        own = self._source.fields()
        kept = [index for index, field in enumerate(own) if field.name().lower() not in {_KEY, *added}]
        fields = QgsFields()
        fields.append(QgsField(_KEY, _INTEGER))
        for field in [*(own[index] for index in kept), *(QgsField(name, _TEXT) for name in added)]:
            fields.append(field)

        writer = self._writer(path, fields, transforms)
        # The program repairs geometry itself, and says what it did.
        unchecked = QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks
        for feature in self._source.getFeatures(QgsFeatureRequest(), unchecked):
            if feedback.isCanceled():
                raise PlanError("Cancelled before there was a design.")
            # Numbers are the ids of customers that have no other, so they must not depend on the selection.
            number = feature.id() if feature.id() >= 0 else _FIRST_UNSAVED - feature.id()
            self._ids[number] = feature.id()
            values = feature.attributes()
            if feature.id() < 0:
                values = [_storable(field, value) for field, value in zip(own, values, strict=False)]
            copy = QgsFeature(fields)
            copy.setGeometry(feature.geometry())
            copy.setAttributes([number, *(values[index] for index in kept), *added.values()])
            if not writer.addFeature(copy):
                raise PlanError(f"{path}: feature {number}: {writer.errorMessage()}", str(path), number)
        del writer  # This closes the file.
        return len(self._ids)

    def _writer(self, path: Path, fields: Any, transforms: Any) -> Any:
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerOptions = [f"FID={_KEY}", "GEOMETRY_NAME=qgis_geometry", "SPATIAL_INDEX=NO"]
        kind, crs = self._source.wkbType(), self._source.sourceCrs()
        writer = QgsVectorFileWriter.create(str(path), fields, kind, crs, transforms, options)
        if writer.hasError():
            raise PlanError(f"{self.name} cannot be copied: {writer.errorMessage()}")
        return writer


def _storable(field: Any, value: Any) -> Any:
    """Until a feature is saved, its key holds a text such as "Autogenerate"."""
    try:
        field.convertCompatible(value)
    except ValueError:
        return None
    return value
