"""Plans fibre for a small town that is given as GeoDataFrames, and gets GeoDataFrames back."""

import geopandas
from shapely.geometry import LineString, Point

import tiernet

EAST, NORTH, CRS = 690_000, 5_335_000, "EPSG:25832"

# With your own data: streets = geopandas.read_file("roads.gpkg"), and so on.
avenues = [LineString([(EAST + x, NORTH), (EAST + x, NORTH + 200)]) for x in (0, 150, 300)]
lanes = [LineString([(EAST, NORTH + y), (EAST + 300, NORTH + y)]) for y in (0, 100, 200)]
kinds = ["secondary"] * len(avenues) + ["residential"] * len(lanes)
streets = geopandas.GeoDataFrame({"highway": kinds}, geometry=avenues + lanes, crs=CRS)
places = [Point(EAST + x, NORTH + y + 15) for x in range(30, 300, 50) for y in (0, 100, 200)]
homes = geopandas.GeoDataFrame({"load": [4] * len(places)}, geometry=places, crs=CRS)

town = tiernet.plan(streets, homes, source=(EAST, NORTH), preset="fibre", gap=0.05, time_limit=20)

print(town)
print(town.to_geodataframe("links").groupby("level")[["length", "cost"]].sum())
print(town.to_geodataframe("facilities")[["kind", "load", "capacity"]])
town.save("town")
print("Open town/report.html in a browser.")
