"""Map layers and rules as the files and flags of `tiernet plan`."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tiernet import _json
from tiernet._core import InputError
from tiernet._program import RESULTS, Call

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

LAYERS = (
    "streets",
    "customers",
    "osm",
    "sites",
    "existing_ducts",
    "existing_cables",
    "existing_facilities",
    "no_go",
    "barriers",
)
_CATALOGUES = ("cables", "pipes", "ducts", "cabinets", "transformers", "substations")
_SIDE_FILES = {".shp": (".shx", ".dbf", ".prj", ".cpg"), ".tab": (".dat", ".map", ".id"), ".mif": (".mid",)}


def plan_call(layers: Mapping[str, Any], sources: list[Any], rules: Any, flags: Mapping[str, Any]) -> Call:
    """A layer is a path or a GeoDataFrame, and a source may also be a point. None leaves anything out."""
    call = Call(["plan", "-o", RESULTS, *as_flags(flags)])
    for name, layer in [*layers.items(), *(("source", source) for source in sources)]:
        if layer is not None:
            point = as_point(layer) if name == "source" else None
            value = f"{point[0]!r},{point[1]!r}" if point else _add_layer(call, name, layer)
            call.arguments += as_flags({name: value})
    if isinstance(rules, Mapping):
        call.arguments.append("--rules=" + _add_rules(call, rules))
    elif rules is not None:
        call.arguments.append("--rules=" + call.add_file("rules.toml", Path(rules), str(rules)))
    return call


def as_flags(values: Mapping[str, Any]) -> list[str]:
    return [f"--{name.replace('_', '-')}={value}" for name, value in values.items() if value is not None]


def layer_flags(layers: Mapping[str, Any], call: Call) -> list[str]:
    """Adds the layers' files to the call. None leaves a layer out."""
    return as_flags(
        {name: _add_layer(call, name, layer) for name, layer in layers.items() if layer is not None}
    )


def as_list(amounts: Any) -> str | None:
    """One number, or several with commas between them."""
    if amounts is None or isinstance(amounts, str):
        return amounts
    return ",".join(map(str, [amounts] if isinstance(amounts, Real) else amounts))


def as_places(places: Any) -> list[str]:
    """Names stay as they are, and points become X,Y. A dict gives FROM:TO for each entry."""

    def text(place: Any) -> str:
        point = None if isinstance(place, str) else as_point(place)
        return f"{point[0]!r},{point[1]!r}" if point else str(place)

    if isinstance(places, Mapping):
        return [f"{text(old)}:{text(new)}" for old, new in places.items()]
    return [places] if isinstance(places, str) else [text(place) for place in places]


def as_point(source: Any) -> tuple[float, float] | None:
    """The coordinates of "X,Y", of a pair of numbers or of a Shapely point."""
    if isinstance(source, str):
        try:
            x, y = map(float, source.split(","))
        except ValueError:
            return None
        return x, y
    if (
        isinstance(source, tuple | list)
        and len(source) == 2
        and all(isinstance(part, Real) for part in source)
    ):
        return float(source[0]), float(source[1])
    if not hasattr(source, "crs") and getattr(source, "geom_type", None) == "Point":
        return source.x, source.y
    return None


def split_layer(text: str) -> tuple[Path, str | None]:
    """FILE or FILE:LAYER."""
    file, colon, layer = text.rpartition(":")
    if colon and not os.path.exists(text) and os.path.exists(file):
        return Path(file), layer
    return Path(text), None


def _add_layer(call: Call, role: str, layer: Any) -> str:
    if not isinstance(layer, str | os.PathLike):
        return call.add_file(f"{role}.gpkg", _geopackage(role, layer), role)
    path, layer_name = split_layer(os.fspath(layer))
    name = call.add_file(path.name, path, str(path))
    if path.is_dir():  # Such as a File Geodatabase.
        del call.files[name]
        call.files |= {f"{name}/{file.name}": file.absolute() for file in path.iterdir() if file.is_file()}
    sides = _SIDE_FILES.get(path.suffix.lower(), ())
    for suffix in (*sides, *map(str.upper, sides)):
        if path.with_suffix(suffix).exists():
            call.files[str(Path(name).with_suffix(suffix))] = path.with_suffix(suffix).absolute()
    return f"{name}:{layer_name}" if layer_name else name


def _geopackage(role: str, frame: GeoDataFrame) -> bytes:
    import geopandas

    if isinstance(frame, geopandas.GeoSeries):
        frame = geopandas.GeoDataFrame(geometry=frame)
    if not isinstance(frame, geopandas.GeoDataFrame):
        raise TypeError(f"{role} must be a GeoDataFrame or a path, not a {type(frame).__name__}")
    if frame.empty:
        raise InputError(f"{role}: the layer is empty")
    # GeoPackage's column names ignore case, and its values are plain.
    columns: dict[str, tuple[str, Any]] = {}
    for name, column in frame.items():
        if column.dtype.name != "geometry":
            columns.setdefault(str(name).lower(), (str(name), _plain_column(column).reset_index(drop=True)))
    columns.setdefault("id", ("id", [str(label) for label in frame.index]))
    columns.pop("geometry", None)
    table = geopandas.GeoDataFrame(dict(columns.values()), geometry=frame.geometry.values, crs=frame.crs)
    with tempfile.TemporaryDirectory(prefix="tiernet-") as scratch:
        path = Path(scratch, "layer.gpkg")
        table.to_file(
            path, driver="GPKG", layer=role, index=False, FID="tiernet_row", GEOMETRY_NAME="geometry"
        )
        return path.read_bytes()


def _plain_column(column: Any) -> Any:
    import numpy
    import pandas

    if isinstance(column.dtype, numpy.dtype) and column.dtype.kind in "iufb":
        return column
    if column.dtype.kind == "f":
        return pandas.Series(column.to_numpy(dtype=float, na_value=numpy.nan))
    # As text, whole numbers with gaps keep all their digits.
    return pandas.Series(
        [None if pandas.isna(value) is True else _text(value) for value in column], dtype=object
    )


def _text(value: Any) -> str:
    # OSMnx gives a list where it has merged ways whose tags differ.
    return ";".join(map(str, value)) if isinstance(value, list | tuple | set) else str(value)


def with_catalogue_files(rules: Mapping[str, Any], change: Callable[[Path], Any]) -> dict[str, Any]:
    """A copy of the rules, with `change` applied to the path of each catalogue that is a file."""
    copy = dict(rules)
    for name, value in rules.items():
        if isinstance(value, Mapping):
            copy[name] = with_catalogue_files(value, change)
        elif str(name).lower() in _CATALOGUES and isinstance(value, str | os.PathLike):
            copy[name] = change(Path(value))
    return copy


def _add_rules(call: Call, rules: Mapping[str, Any]) -> str:
    name = call.add_file("rules.toml", b"", "rules")

    def add_catalogue(path: Path) -> str:
        beside = Path(name).with_name(f"catalogue-{len(call.files)}.csv")
        call.files[str(beside)], call.shown_names[str(beside)] = path.absolute(), str(path)
        return beside.name

    entries = _toml_entries(with_catalogue_files(rules, add_catalogue), "")
    text = "# Changes to the preset.\n" + "".join(f"{key} = {_toml_value(value)}\n" for key, value in entries)
    call.files[name] = text.encode()
    return name


def _toml_entries(rules: Mapping[str, Any], table: str) -> Iterator[tuple[str, Any]]:
    """Dotted keys and their values. A catalogue may be a DataFrame."""
    for name, value in rules.items():
        key = table + json.dumps(str(name), ensure_ascii=False)
        if isinstance(value, Mapping):
            yield from _toml_entries(value, key + ".")
        elif name in _CATALOGUES and hasattr(value, "to_dict"):
            yield key, value.to_dict("records")
        else:
            yield key, value


def _toml_value(value: Any) -> str:
    """JSON's spelling is TOML's too, but for tables and for what means "none"."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key} = {_toml_value(item)}" for key, item in _toml_entries(value, "")) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml_value, value)) + "]"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    return _json.dumps(False if value is None or value == float("inf") else value)
