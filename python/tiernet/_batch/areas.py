"""Cuts a region into one town per service area."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from typing import Any

import geopandas
from geopandas import GeoDataFrame, GeoSeries

from tiernet._batch.jobs import Town
from tiernet._batch.layer_files import read_layer
from tiernet._core import InputError
from tiernet._plan_inputs import as_point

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
    streets = read_layer(layers["streets"], "streets", crs)
    customers = read_layer(layers["customers"], "customers", crs)
    areas = read_layer(areas_layer, "areas", crs)
    metric = streets.estimate_utm_crs()
    supply = _sources(sources, streets.crs, crs)
    street_shapes, supply_points = streets.geometry.to_crs(metric), supply.geometry.to_crs(metric)
    unassigned = customers.geometry.to_crs(metric).representative_point()

    towns = []
    for name, area in zip(_names(areas, name_column), areas.geometry.to_crs(metric), strict=True):
        if area is None or area.geom_type not in ("Polygon", "MultiPolygon") or area.is_empty:
            raise InputError(f"{areas_layer}: area {name} is not a polygon; draw it as one, or remove it")
        inside = unassigned.intersects(area)
        own_customers, unassigned = customers.loc[inside.index[inside]], unassigned[~inside]
        distance = supply_points.distance(area)
        feeds = distance == distance.min()
        extent = area.convex_hull
        for shape in supply_points[feeds]:
            extent = extent.union(shape).convex_hull
        own_streets = streets[street_shapes.intersects(extent.buffer(_MARGIN_METRES))]
        own_layers = {**layers, "streets": own_streets, "customers": own_customers}
        towns.append(
            Town(name, own_layers, [supply[feeds]], _digest(own_streets, own_customers, supply[feeds]))
        )
    return towns, len(unassigned)


def _sources(sources: list[str], streets_crs: Any, crs: str | None) -> GeoDataFrame:
    ids: list[str] = []
    shapes = []
    for source in sources:
        if point := as_point(source):
            frame = GeoDataFrame(geometry=geopandas.points_from_xy([point[0]], [point[1]]), crs=streets_crs)
        else:
            frame = read_layer(source, "sources", crs).to_crs(streets_crs)
        numbers = range(len(ids) + 1, len(ids) + len(frame) + 1)
        column = next((name for name in frame.columns if name.lower() == "id"), None)
        ids += list(map(str, frame[column])) if column else [f"source {number}" for number in numbers]
        shapes += list(frame.geometry)
    return GeoDataFrame({"id": ids}, geometry=GeoSeries(shapes, crs=streets_crs))


def _names(areas: GeoDataFrame, column: str | None) -> list[str]:
    usual = [name for wanted in ("name", "id") for name in areas.columns if name.lower() == wanted]
    column = column or next(iter(usual), None)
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
