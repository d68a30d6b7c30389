"""Files that are too large, and windows on them."""

import numpy as np
from osgeo import gdal

from rasters import RasterTest


class Windows(RasterTest):
    def test_a_window_of_a_raster_larger_than_memory(self):
        path = self.folder / "huge.tif"
        huge = gdal.GetDriverByName("GTiff").Create(
            str(path), 400_000, 400_000, 1, gdal.GDT_Float32,
            ["SPARSE_OK=YES", "TILED=YES", "BLOCKXSIZE=1024", "BLOCKYSIZE=1024", "BIGTIFF=YES",
             "COMPRESS=DEFLATE"])
        huge.SetGeoTransform((300_000, 1, 0, 4_200_000, 0, -1))
        huge.GetRasterBand(1).WriteArray(np.full((40, 40), 3, np.float32), 199_980, 199_980)
        del huge
        self.assertRegex(self.refusal(path), "map.window.*limits.cells")
        keys = "values = 'cost'\nwindow = [499990, 3999990, 500010, 4000010]"
        self.assertEqual(self.plan(path, keys=keys)["cost"], 21)
        self.assertIn("holds none of it", self.refusal(path, "window = [0, 0, 9, 9]"))

    def test_a_window_has_the_costs_of_the_whole_file(self):
        heights = np.random.default_rng(1).random((12, 14)).astype(np.float32) / 2
        points = [(x + 0.5, y + 0.5) for x in range(2, 10) for y in range(0, 8)]
        window = "window = [8.2, 6.5, 3, -4]\n[limits]\ncells = 42"
        for name, driver, place in (("down.tif", "GTiff", (0, 1, 0, 12, 0, -1)),
                                    ("up.tif", "GTiff", (-1, 1, 0, 0, 0, 1)),
                                    ("dem.asc", "AAIGrid", (0, 1, 0, 12, 0, -1))):
            path = self.write(name, heights, None, place, driver)
            whole = self.costs_at(path, points, 1)
            wanted = [cost if 3 < x < 9 and y < 7 else None for cost, (x, y) in zip(whole, points)]
            self.assertEqual(self.costs_at(path, points, 1, window), wanted)
            self.assertEqual(sum(cost is not None for cost in wanted), 42)

    def test_a_window_of_an_srtm_tile(self):
        path = self.folder / "N10E020.hgt"
        np.arange(1, 122, dtype=">i2").tofile(path)
        keys = "values = 'cost'\nwindow = [20.3, 10.2, 20.5, 10.4]"
        costs = self.costs_at(path, [(20.3, 10.2), (20.5, 10.4), (20.6, 10.4)], 0.1, keys)
        self.assertEqual([cost and round(cost) for cost in costs], [92, 72, None])

    def test_a_block_that_is_past_the_limit(self):
        path = self.write("dem.tif", np.ones((2100, 2100), np.uint8),
                          options=["TILED=YES", "BLOCKXSIZE=4096", "BLOCKYSIZE=4096",
                                   "COMPRESS=LZW"])
        keys = "window = [500000, 4000000, 500008, 4000004]\n[limits]\ncells = 1000"
        self.assertIn("in one block", self.refusal(path, keys))
