"""Seeded rasters of many kinds, as gdalinfo, gdallocationinfo and ogrinfo see them."""

import json
import math
import os

import numpy as np

from rasters import RasterTest, system, tool

ALL = ("uint8", "int16", "uint16", "int32", "float32", "float64")
# A file's name, its driver, the types that it takes, and sets of options.
FORMATS = (
    ("tif", "GTiff", ALL, ([], ["COMPRESS=DEFLATE", "PREDICTOR=2"], ["PROFILE=BASELINE"],
                           ["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "COMPRESS=ZSTD"])),
    ("tif", "COG", ALL, ([],)),
    ("img", "HFA", ALL, ([], ["COMPRESSED=YES"])),
    ("asc", "AAIGrid", ALL[1:], ([],)),
    ("png", "PNG", ("uint8", "uint16"), ([], ["WORLDFILE=YES"])),
    ("bil", "EHdr", ALL[:5], ([],)),
    ("bsq", "ENVI", ALL, ([],)),
    ("nc", "netCDF", ("int16", "float32"), ([],)),
    ("gpkg", "GPKG", ("int16", "float32"), ([],)),
    ("sdat", "SAGA", ALL, ([],)),
    ("grd", "GS7BG", ("float64",), ([],)),
    ("ers", "ERS", ALL, ([],)),
    ("jp2", "JP2OpenJPEG", ("uint8", "int16"), (["REVERSIBLE=YES", "QUALITY=100"],)),
    ("rst", "RST", ("int16", "float32"), ([],)),
    ("xyz", "XYZ", ("float32",), ([],)),
)
# A system, a top left corner in it, and a cell's side.
PLACES = (
    ("EPSG:32633", 400000, 5200000, 10),
    ("EPSG:2263", 1000000, 200000, 5),
    ("EPSG:26915+6360", 500000, 5000000, 10),
    ("EPSG:2263+5703", 1000000, 200000, 30),
    ("EPSG:27700", 400000, 300000, 25),
    ("EPSG:2193", 1750000, 5430000, 8),  # Its first axis is the northing.
    ("EPSG:3035", 4321000, 3210000, 25),
    ("EPSG:4326", -71.5, 44.25, 2 ** -12),
    ("EPSG:4269", -100, 40, 2 ** -12),
    ("+proj=aea +lat_1=29.5 +lat_2=45.5 +lon_0=-90 +datum=NAD83 +units=ft", 90000, 9000000, 20),
)
METRES = {"ft": 0.3048, "US survey foot": 1200 / 3937, "m": 1, "metre": 1, "cm": 0.01}
WIDTH, HEIGHT = 19, 17


class Agreement(RasterTest):
    def test_seeded_rasters(self):
        for seed in range(int(os.environ.get("VERNIER_RASTERS", 2 * len(FORMATS)))):
            with self.subTest(seed=seed, format=FORMATS[seed % len(FORMATS)][1]):
                self.check(self.seeded(seed))

    def seeded(self, seed):
        random = np.random.default_rng(seed)

        def pick(items):
            return items[random.integers(len(items))]

        extension, driver, types, options = FORMATS[seed % len(FORMATS)]
        crs, x, y, side = pick(PLACES)
        values = random.integers(1, 6, (HEIGHT, WIDTH)).astype(pick(types))
        void = random.random(values.shape) < 0.05
        void[:2] = False
        keys = {"unit": pick((None, "ft", "m", "cm"))}
        if random.random() < 0.4:
            keys |= {"scale": 0.5, "offset": 3}
        if driver != "XYZ" and random.random() < 0.3:
            keys["mask"] = ~void
        elif driver != "XYZ":
            keys["no_data"] = values[void] = 99
        return self.write(f"{seed}.{extension}", values, crs, (x, side, 0, y, 0, -side), driver,
                          pick(options), **keys)

    def check(self, path):
        info = json.loads(
            tool("gdalinfo", "-json", "--config", "GTIFF_REPORT_COMPD_CS", "YES", path))
        left, side, _, top, _, down = info["geoTransform"]
        points = [(left + (column + 0.5) * side, top + (row + 0.5) * down)
                  for row in range(HEIGHT) for column in range(WIDTH)]
        values = self.values_by_gdal(path, info["bands"][0], points)
        self.assert_costs(self.costs_at(path, points, side, "values = 'cost'"), values)
        if not info.get("coordinateSystem", {}).get("wkt"):
            return
        crs = system(info["coordinateSystem"]["wkt"])
        self.check_slopes(path, info, crs, points, values.reshape(HEIGHT, WIDTH))
        self.check_route(path, points)

    def values_by_gdal(self, path, band, points):
        places = "".join(f"{x} {y}\n" for x, y in points)

        def read(name):
            text = tool("gdallocationinfo", "-valonly", "-geoloc", name, stdin=places)
            return np.array(text.split(), float)

        tool("gdal_translate", "-b", "mask", "-a_nodata", "none", path, self.folder / "mask.tif")
        values = read(path)
        is_void = (read(self.folder / "mask.tif") == 0) | (values == band.get("noDataValue"))
        return np.where(is_void, np.nan, values * band.get("scale", 1) + band.get("offset", 0))

    def assert_costs(self, costs, wanted):
        np.testing.assert_allclose(np.array(costs, float), wanted, rtol=1e-4)

    def check_slopes(self, path, info, crs, points, heights):
        side = info["geoTransform"][1]
        across = crs.GetLinearUnits()
        up = METRES.get(info["bands"][0].get("unit"))
        if up is None and crs.IsCompound():
            up = crs.GetTargetLinearUnits("VERT_CS")
        dx = dy = side * across
        if crs.IsGeographic():
            across = 1
            # The distances between neighbours in the middle, through earth-centred coordinates.
            x, y = np.mean(points, axis=0)
            centred = np.array(tool("gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", "EPSG:4978",
                                    stdin=f"{x} {y}\n{x + side} {y}\n{x} {y + side}\n").split(),
                               float).reshape(3, 3)
            dx, dy = np.linalg.norm(centred[1:] - centred[0], axis=1)
        gradient = np.hypot(*np.gradient(heights * (up or across), dy, dx))
        wanted = (1 + 4 * gradient / math.tan(math.radians(80))).ravel()
        inner = np.flatnonzero(np.isfinite(wanted + heights.ravel()))
        self.assertGreater(len(inner), 100)
        self.assert_costs(self.costs_at(path, [points[i] for i in inner], side, "max_slope = 80"),
                          wanted[inner])

    def check_route(self, path, points):
        """Its ends, in WGS 84, must be in the cells where they were planned."""
        for keys in ("", "geojson = 'wgs84'"):
            self.plan(path, points[0], points[2 * WIDTH - 1], "values = 'cost'\n" + keys,
                      arguments=["-o", "route.geojson"])
            line = self.route_by_ogr()[0]
            for end, cell in ((line[0], "(0P,0L)"), (line[-1], f"({WIDTH - 1}P,1L)")):
                self.assertIn(cell, tool("gdallocationinfo", "-wgs84", path, *end))
