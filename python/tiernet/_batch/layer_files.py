"""Reads a layer with GeoPandas, and picks it and its ids as `tiernet plan` does."""

from __future__ import annotations

import re
import sqlite3
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import geopandas
from geopandas import GeoDataFrame

from tiernet._core import InputError
from tiernet._plan_inputs import split_layer

_USUAL_NAMES = {
    "streets": ("streets", "roads"),
    "customers": ("customers", "buildings"),
    "sources": ("sources", "source"),
    "areas": ("areas", "area"),
}
_CONVERTED_OSM = {"streets": "lines", "customers": "multipolygons"}


def read_layer(text: str, role: str, crs: str | None) -> GeoDataFrame:
    """`text` is FILE or FILE:LAYER. The index holds each feature's number."""
    path, asked = split_layer(text)
    if not path.exists():
        raise InputError(f"{path}: there is no such file; check the path")
    if _is_other_xml(path):
        raise InputError(f"{path}: VRT and GML can name other files; convert it to a GeoPackage with ogr2ogr")
    try:
        layer = _choose(_geometry_types(path.absolute()), asked, role, text)
        frame = _features(path.absolute(), layer)
    except InputError:
        raise
    except Exception as error:  # Each of GeoPandas' engines has exceptions of its own.
        raise InputError(f"{text}: cannot be read: {error}; save it as a GeoPackage") from None
    if not isinstance(frame, GeoDataFrame) or frame.geometry.isna().all():
        raise InputError(f"{text}: has no geometry; with --areas, give a GeoPackage, Shapefile or GeoJSON")
    if (key := _primary_key(path, layer)) and key not in frame.columns:
        frame[key] = frame.index
    # GeoJSON that states no system is taken for degrees, even where it cannot be.
    if frame.crs is None or (frame.crs.is_geographic and abs(frame.total_bounds).max() > 360):
        if crs is None:
            raise InputError(f"{text}: states no coordinate system; give --crs")
        return frame.set_crs(crs, allow_override=True)
    return frame


def _is_other_xml(path: Path) -> bool:
    if path.is_dir():
        return False
    with path.open("rb") as file:
        head = file.read(4096).lstrip(b"\xef\xbb\xbf \t\r\n")
    return head.startswith(b"<") and b"<kml" not in head


def _geometry_types(path: Path) -> dict[str, str]:
    if find_spec("pyogrio"):
        import pyogrio

        return {name: str(kind) for name, kind in pyogrio.list_layers(path)}
    import fiona

    types = {}
    for name in fiona.listlayers(_for_fiona(path)):
        with fiona.open(_for_fiona(path), layer=name) as layer:
            types[name] = str(layer.schema["geometry"])
    return types


def _for_fiona(path: Path) -> str:
    return f"zip://{path}" if path.suffix.lower() == ".zip" else str(path)


def _features(path: Path, layer: str) -> Any:
    as_typed = {"DATE_AS_STRING": "YES"} if path.suffix.lower().endswith("json") else {}
    if find_spec("pyogrio"):
        return geopandas.read_file(path, layer=layer, engine="pyogrio", fid_as_index=True, **as_typed)
    import fiona

    with fiona.open(_for_fiona(path), layer=layer, **as_typed) as source:
        features = list(source)
        columns = [*source.schema["properties"], "geometry"]
        frame = GeoDataFrame.from_features(features, crs=source.crs_wkt or None, columns=columns)
    frame.index = [int(feature["id"]) for feature in features]
    return frame


def _choose(types: dict[str, str], asked: str | None, role: str, text: str) -> str:
    layers = [name for name, kind in types.items() if kind != "None"] or list(types)
    wanted = (asked.lower(),) if asked else _USUAL_NAMES[role]
    if not asked and role in _CONVERTED_OSM and set(_CONVERTED_OSM.values()) <= set(layers):
        return _CONVERTED_OSM[role]
    if named := [name for name in layers if name.lower() in wanted]:
        return named[0]
    lines = role == "streets"
    fitting = [
        name
        for name in layers
        if len(layers) == 1
        or types[name] == "Unknown"
        or bool(re.search("Line|Curve$", types[name])) == lines
    ]
    alike = [name for name in fitting if set(re.split(r"[\W_]", name.lower())) & set(wanted)]
    if not asked and len(alike or fitting) == 1:
        return (alike or fitting)[0]
    raise InputError(f"{text}: choose one of its layers by writing FILE:LAYER; it has {', '.join(layers)}")


def _primary_key(path: Path, layer: str) -> str | None:
    """GDAL does not list it among a GeoPackage's attributes."""
    if path.suffix.lower() != ".gpkg":
        return None
    with closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True)) as database:
        row = database.execute("SELECT name FROM pragma_table_info(?) WHERE pk = 1", (layer,)).fetchone()
    return str(row[0]) if row else None
