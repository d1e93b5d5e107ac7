"""Cuts a region into one town per service area."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from typing import Any

import geopandas
from geopandas import GeoDataFrame, GeoSeries

from tiernet._batch.jobs import Town
from tiernet._core import InputError
from tiernet._plan_inputs import as_point, split_layer

_MARGIN_METRES = 500


def split_region(
    areas_layer: str, name_column: str | None, layers: Mapping[str, Any], sources: list[str], crs: str | None
) -> tuple[list[Town], int]:
    """The towns, and the number of customers that lie in no area.

    A customer belongs to the first area that holds it. An area is fed by its own sources, or the nearest.
    It may use the streets within a margin of the convex hull round it and its sources.
    """
    if layers["osm"] or not (layers["streets"] and layers["customers"] and sources):
        raise InputError("--areas needs --streets, --customers and --source, and does not work with --osm")
    streets, customers = _read(layers["streets"], crs), _read(layers["customers"], crs)
    customers.index += 1  # Ids for customers that have none: the row in the whole layer, from 1.
    areas = _read(areas_layer, crs)
    metric = streets.estimate_utm_crs()
    supply = _sources(sources, streets.crs, crs)
    street_shapes, supply_points = streets.geometry.to_crs(metric), supply.geometry.to_crs(metric)
    unassigned = customers.geometry.to_crs(metric).representative_point()

    towns = []
    for name, area in zip(_names(areas, name_column), areas.geometry.to_crs(metric), strict=True):
        if area is None or area.geom_type not in ("Polygon", "MultiPolygon") or area.is_empty:
            raise InputError(f"{areas_layer}: area {name} is not a polygon")
        inside = unassigned.intersects(area)
        own_customers, unassigned = customers.loc[inside.index[inside]], unassigned[~inside]
        distance = supply_points.distance(area)
        feeds = distance == distance.min()
        extent = area.convex_hull
        for point in supply_points[feeds]:
            extent = extent.union(point).convex_hull
        own_streets = streets[street_shapes.intersects(extent.buffer(_MARGIN_METRES))]
        own_layers = {**layers, "streets": own_streets, "customers": own_customers}
        towns.append(
            Town(name, own_layers, [supply[feeds]], _digest(own_streets, own_customers, supply[feeds]))
        )
    return towns, len(unassigned)


def _read(text: str, crs: str | None) -> GeoDataFrame:
    path, layer = split_layer(text)
    if not path.is_file():
        raise InputError(f"{path}: there is no such file")
    try:
        frame = geopandas.read_file(path.absolute(), layer=layer)
    except Exception as error:  # Each of GeoPandas' engines has exceptions of its own.
        raise InputError(f"{text}: cannot be read: {error}") from None
    if not isinstance(frame, GeoDataFrame) or frame.geometry.isna().all():
        raise InputError(f"{text}: has no geometry; with --areas, give a GeoPackage, Shapefile or GeoJSON")
    if frame.crs is None and crs is None:
        raise InputError(f"{text}: states no coordinate system; give --crs")
    return frame if frame.crs is not None else frame.set_crs(crs)


def _sources(sources: list[str], streets_crs: Any, crs: str | None) -> GeoDataFrame:
    ids: list[str] = []
    shapes = []
    for source in sources:
        if point := as_point(source):
            frame = GeoDataFrame(geometry=geopandas.points_from_xy([point[0]], [point[1]]), crs=streets_crs)
        else:
            frame = _read(source, crs).to_crs(streets_crs)
        numbers = range(len(ids) + 1, len(ids) + len(frame) + 1)
        ids += list(map(str, frame["id"])) if "id" in frame else [f"source {number}" for number in numbers]
        shapes += list(frame.geometry)
    return GeoDataFrame({"id": ids}, geometry=GeoSeries(shapes, crs=streets_crs))


def _names(areas: GeoDataFrame, column: str | None) -> list[str]:
    column = column or next((name for name in areas.columns if name.lower() in ("name", "id")), None)
    if column is None:
        return [f"area {row}" for row in range(1, len(areas) + 1)]
    if column not in areas.columns:
        raise InputError(f"--area-name is {column!r}, but the areas have {', '.join(areas.columns)}")
    names = [str(name) for name in areas[column]]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"two areas have the {column} {name!r}; choose another column with --area-name")
    return names


def _digest(*frames: GeoDataFrame) -> str:
    text = "".join(f"{frame.crs}\n{frame.to_wkb(hex=True).to_csv()}" for frame in frames)
    return hashlib.sha256(text.encode()).hexdigest()
