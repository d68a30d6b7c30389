"""Writes rasters with GDAL, and runs the program that VERNIER names on them."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array, ogr, osr

gdal.UseExceptions()
# The judges must use only the datum grids that are installed, as Vernier does.
os.environ["PROJ_NETWORK"] = "OFF"

UTM = "EPSG:32618"
# Cells of 1 m, whose top left corner is at (500000, 4000004).
METRE_CELLS = (500000, 1, 0, 4000004, 0, -1)
WEST, EAST = [500000.5, 4000001.5], [500007.5, 4000001.5]
LEVEL = np.ones((4, 8), np.float32)


def ramp(rise):
    return LEVEL * np.arange(8, dtype=np.float32) * rise


def system(name):
    made = osr.SpatialReference()
    made.SetFromUserInput(name)
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


def tool(*words, stdin=None):
    return subprocess.run([str(word) for word in words], input=stdin, text=True, check=True,
                          capture_output=True).stdout


def create_and_fill(driver, path, source, _strict, options):
    band = source.GetRasterBand(1)
    made = driver.Create(path, band.XSize, band.YSize, 1, band.DataType, options)
    made.SetGeoTransform(source.GetGeoTransform())
    made.SetSpatialRef(source.GetSpatialRef())
    # The format has one value for voids.
    is_void = band.GetMaskBand().ReadAsArray() == 0
    filled = made.GetRasterBand(1)
    filled.WriteArray(np.where(is_void, filled.GetNoDataValue(), band.ReadAsArray()))
    return made


def lon_lat(crs, points):
    return [point[:2] for point in
            osr.CoordinateTransformation(system(crs), system("EPSG:4326")).TransformPoints(points)]


class RasterTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, values=LEVEL, crs=UTM, place=METRE_CELLS, driver="GTiff", options=(),
              no_data=None, unit=None, scale=None, offset=None, mask=None):
        source = gdal.GetDriverByName("MEM").CreateCopy("", gdal_array.OpenArray(values))
        if place:
            source.SetGeoTransform(place)
        if crs:
            source.SetSpatialRef(system(crs))
        band = source.GetRasterBand(1)
        for setter, value in ((band.SetNoDataValue, no_data), (band.SetUnitType, unit),
                              (band.SetScale, scale), (band.SetOffset, offset)):
            if value is not None:
                setter(value)
        if mask is not None:
            source.CreateMaskBand(gdal.GMF_PER_DATASET)
            band.GetMaskBand().WriteArray(mask.astype(np.uint8) * 255)
        path = self.folder / name
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        writer = gdal.GetDriverByName(driver)
        # This driver's own way to copy fails in GDAL 3.12, so it gets the general way.
        copy = create_and_fill if driver == "GS7BG" else gdal.Driver.CreateCopy
        copy(writer, str(path), source, 0, list(options)).FlushCache()
        gdal.PopErrorHandler()
        return path

    def run_plan(self, path, queries=(), keys="", arguments=(), environment=None):
        """`keys` go on from the [map] table."""
        config = self.folder / "config.toml"
        config.write_text(f"planner.plugin = 'field_dstar'\n[map]\nfile = '{path}'\n{keys}\n")
        source = self.folder / "queries.jsonl"
        source.write_text("".join(json.dumps(query) + "\n" for query in queries))
        saved = self.folder / "results.jsonl"
        saved.unlink(missing_ok=True)
        outcome = subprocess.run(
            [os.environ["VERNIER"], "plan", config, "-o", saved,
             *(["--queries", source] if queries else []), *arguments],
            text=True, capture_output=True, cwd=self.folder, env=os.environ | (environment or {}))
        self.assertIn(outcome.returncode, (0, 1, 2), outcome.stderr)
        self.assertNotIn("Sanitizer", outcome.stderr)
        self.said = outcome.stderr
        if outcome.returncode == 2 and not saved.exists():
            return []
        return [json.loads(line) for line in saved.read_text().splitlines()]

    def plan(self, path, start=WEST, goal=EAST, keys="", **rest):
        results = self.run_plan(path, [{"start": start, "goal": goal}], keys, **rest)
        self.assertEqual(len(results), 1, self.said)
        return results[0]

    def refusal(self, path, keys="", **rest):
        self.assertEqual(self.run_plan(path, [{"start": WEST, "goal": EAST}], keys, **rest), [])
        return self.said

    def costs_at(self, path, points, step, keys=""):
        """Of short moves inside the cells, per unit of length. None where a cell is blocked."""
        queries = [{"start": [x, y], "goal": [x + step / 8, y]} for x, y in points]
        results = self.run_plan(path, queries, keys)
        self.assertEqual(len(results), len(points), self.said)
        return [each["cost"] / each["length"] if each["status"] == "solved" else None
                for each in results]

    def route_by_ogr(self):
        """The pieces of the one route in route.geojson, in WGS 84, as ogrinfo gives them."""
        converted = self.folder / "wgs84.geojson"
        converted.unlink(missing_ok=True)
        tool("ogr2ogr", "-t_srs", "EPSG:4326", converted, self.folder / "route.geojson")
        text = re.search("(MULTI)?LINESTRING .*", tool("ogrinfo", "-al", "-q", converted))[0]
        line = ogr.CreateGeometryFromWkt(text)
        return [piece.GetPoints() for piece in ogr.ForceToMultiLineString(line)]
