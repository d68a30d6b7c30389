"""What a sample means: its unit, its scale, and whether there is one."""

import gzip
import math
import zipfile

import numpy as np
from osgeo import gdal

from rasters import EAST, LEVEL, WEST, RasterTest, ramp, tool

COSTS = "values = 'cost'"
WALL = np.ones((4, 8), bool)
WALL[:, 4:6] = False


def slope_cost(gradient, max_slope=30):
    return 1 + 4 * gradient / math.tan(math.radians(max_slope))


class Units(RasterTest):
    def test_heights_in_feet_on_a_map_in_metres(self):
        for name, keys, foot in (("compound.tif", {"crs": "EPSG:26915+6360"}, 1200 / 3937),
                                 ("band.tif", {"unit": "ft"}, 0.3048)):
            path = self.write(name, ramp(1), **keys)
            self.assertAlmostEqual(self.plan(path)["cost"], 7 * slope_cost(foot), 4)
            self.assertAlmostEqual(self.plan(path, keys="scale = 0.5")["cost"],
                                   7 * slope_cost(0.5), 4)

    def test_heights_in_metres_on_a_map_in_feet(self):
        for version in ("1.0", "1.1"):
            path = self.write("dem.tif", ramp(0.3048), "EPSG:2263+5703",
                              options=[f"GEOTIFF_VERSION={version}"])
            self.assertIn("too steep (see map.max_slope = 44)",
                          self.plan(path, keys="max_slope = 44")["message"])
            self.assertEqual(self.plan(path, keys="max_slope = 46")["status"], "solved")

    def test_heights_with_no_unit_are_in_the_maps(self):
        path = self.write("dem.tif", ramp(0.5), "EPSG:2263")
        self.assertAlmostEqual(self.plan(path)["cost"], 7 * slope_cost(0.5), 4)
        self.assertIn("if they are in metres, set map.scale = 3.28083", self.said)

    def test_the_unit_of_heights_is_found_in_archives_and_mosaics(self):
        path = self.write("dem.asc", ramp(1), None, driver="AAIGrid")
        prj = self.folder / "dem.prj"
        prj.write_text("Projection UTM\nZone 18\nDatum NAD83\nZunits FEET\nUnits METERS\n")
        (self.folder / "dem.asc.gz").write_bytes(gzip.compress(path.read_bytes()))
        with zipfile.ZipFile(self.folder / "packed.zip", "w") as archive:
            for each in (path, prj):
                archive.write(each, each.name)
        tool("gdalbuildvrt", self.folder / "all.vrt", self.write("ft.tif", ramp(1), unit="ft"))
        for name in ("dem.asc", "dem.asc.gz", "packed.zip", "all.vrt"):
            self.assertAlmostEqual(self.plan(name)["cost"], 7 * slope_cost(0.3048), 4, name)

    def test_a_projection_that_stretches_lengths_is_reported(self):
        at_60_north = (0, 1, 0, 6679169, 0, -1)
        self.plan(self.write("dem.tif", crs="EPSG:4087", place=at_60_north))
        # A recent PROJ takes this projection on the ellipsoid, and an older one on a sphere.
        self.assertRegex(self.said, r"stretches lengths 2\.0[01] times")

    def test_an_unknown_unit_is_reported(self):
        self.plan(self.write("dem.tif", unit="fathoms or so"))
        self.assertIn("'fathoms or so'", self.said)

    def test_a_radius_on_a_map_in_feet_is_said_to_be_in_feet(self):
        self.plan(self.write("dem.tif", crs="EPSG:2263"), keys="[robot]\nradius = 1")
        self.assertIn("in feet, and so is the robot's radius: 1 is 0.3048 m", self.said)
        self.plan(self.write("dem.tif"), keys="[robot]\nradius = 1")
        self.assertNotIn("warning", self.said)

    def test_degrees_on_the_moon(self):
        moon = "+proj=longlat +R=1737400"
        cell = math.radians(0.001) * 1737400
        ends = [10.0005, -0.0005], [10.0075, -0.0005]
        for name, driver in (("dem.tif", "GTiff"), ("dem.asc", "AAIGrid")):
            path = self.write(name, ramp(cell), moon, (10, 0.001, 0, 0.002, 0, -0.001), driver)
            self.assertEqual(self.plan(path, *ends, "max_slope = 44")["status"], "invalid_start")
            self.assertAlmostEqual(self.plan(path, *ends, "max_slope = 46")["length"], 7 * cell, 3)


class Voids(RasterTest):
    def assert_walled(self, path, keys=""):
        result = self.plan(path, keys=keys)
        self.assertEqual(result["status"], "no_path")
        self.assertIn("no data", result["message"])

    def test_masks_inside_and_beside_a_file(self):
        for inside in ("YES", "NO"):
            gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", inside)
            self.assert_walled(self.write(f"{inside}.tif", mask=WALL))
        self.assertTrue((self.folder / "NO.tif.msk").exists())

    def test_a_mask_and_a_no_data_value_both_hold(self):
        values = np.where(WALL, 1, -5).astype(np.float32)
        values[0] = 1
        self.assert_walled(self.write("dem.tif", values, no_data=-5, mask=WALL | (values < 0)))

    def test_an_alpha_band_of_floats(self):
        path = self.write("dem.tif", np.where(WALL, 1, -5).astype(np.float32), no_data=-5)
        tool("gdalwarp", "-dstalpha", "-dstnodata", "None", path, self.folder / "alpha.tif")
        self.assert_walled(self.folder / "alpha.tif")
        tool("gdal_translate", "-scale_2", 0, 255, 0, 1, self.folder / "alpha.tif", path)
        self.assert_walled(path)

    def test_no_data_in_an_aux_file(self):
        values = np.where(WALL, 1, 255).astype(np.uint8)
        path = self.write("dem.tif", values, no_data=255, options=["PROFILE=GeoTIFF"])
        self.assertTrue((self.folder / "dem.tif.aux.xml").exists())
        self.assert_walled(path, COSTS)
        self.assertEqual(self.plan(path, keys=COSTS + "\nno_data = 7")["status"], "solved")

    def test_a_no_data_value_that_was_rounded(self):
        values = np.where(WALL, 1, np.finfo(np.float32).min).astype(np.float32)
        path = self.write("dem.tif", values, no_data=-3.40282e+38)
        self.assertEqual(self.plan(path, start=[500004.5, 4000001.5])["status"], "invalid_start")

    def test_nan_costs(self):
        self.assert_walled(self.write("cost.tif", np.where(WALL, 1, np.nan)), COSTS)

    def test_tiles_that_are_left_out(self):
        values = np.ones((16, 48), np.float32)
        values[:, 16:32] = 0
        path = self.write("dem.tif", values,
                          options=["SPARSE_OK=YES", "TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16"])
        costs = self.costs_at(path, [(500000.5 + x, 4000001.5) for x in (15, 16, 31, 32)], 1)
        self.assertEqual([cost is None for cost in costs], [False, True, True, False])
        self.assertIn("leaves out", self.said)

    def test_ground_at_height_0_is_no_gap(self):
        zeros = self.write("zeros.tif", np.zeros((2100, 256), np.uint8))
        for options in ([], ["-co", "BLOCKYSIZE=2100", "-co", "COMPRESS=LZW"]):
            tool("gdal_translate", *options, zeros, self.folder / "dem.tif")
            self.assertEqual(self.plan("dem.tif")["cost"], 7)

    def test_a_mosaic_whose_first_tiles_meet_at_a_corner(self):
        tiles = [self.write(f"{x}{y}.tif", LEVEL[:2, :4],
                            place=(500000 + x, 1, 0, 4000004 - y, 0, -1))
                 for x, y in ((4, 0), (0, 2), (4, 2))]
        tool("gdalbuildvrt", self.folder / "all.vrt", *tiles)
        self.assertEqual(self.plan("all.vrt", [500001, 4000003])["status"], "invalid_start")
        tool("gdalwarp", "-of", "VRT", self.folder / "all.vrt", self.folder / "warped.vrt")
        self.plan("warped.vrt")
        self.assertIn("-dstnodata", self.said)

    def test_an_aux_file_does_not_change_how_an_ascii_grid_is_read(self):
        path = self.write("dem.asc", driver="AAIGrid", scale=2)
        text = path.read_text()
        self.assertEqual(self.plan(path, keys=COSTS)["cost"], 14)
        path.write_text(text.rstrip()[:-1] + "NA\n")
        self.assertIn("'NA' is not a number", self.refusal(path))
        path.write_text(text, "utf-16")
        self.assertEqual(self.plan(path)["status"], "solved")
        self.assertIn("is not used", self.said)

    def test_a_gap_in_a_mosaic(self):
        tiles = [self.write(f"{x}.tif", LEVEL[:, :3], place=(500000 + x, 1, 0, 4000004, 0, -1))
                 for x in (0, 5)]
        tool("gdalbuildvrt", self.folder / "all.vrt", *tiles)
        costs = self.costs_at("all.vrt", [(500000.5 + x, 4000001.5) for x in range(8)], 1)
        self.assertEqual([cost is None for cost in costs], [x in (3, 4) for x in range(8)])
        tiles[1].unlink()
        self.assertIn("5.tif", self.refusal("all.vrt"))


class Samples(RasterTest):
    def test_a_level_raster_that_packs_to_almost_nothing(self):
        path = self.write("flat.tif", np.ones((2000, 2000), np.float32),
                          options=["COMPRESS=LERC", "BLOCKYSIZE=2000"])
        self.assertEqual(self.plan(path, keys=COSTS)["cost"], 7)

    def test_signed_bytes(self):
        values = (ramp(0.25) * 4 - 4).astype(np.int8).view(np.uint8)
        path = self.write("dem.tif", values, options=["PIXELTYPE=SIGNEDBYTE"], scale=0.25)
        self.assertAlmostEqual(self.plan(path)["cost"], 7 * slope_cost(0.25), 4)

    def test_a_png_of_four_bits_keeps_its_values(self):
        path = self.write("cost.png", LEVEL.astype(np.uint8), driver="PNG", options=["NBITS=4"])
        self.assertEqual(self.plan(path, keys=COSTS)["cost"], 7)

    def test_a_png_may_hold_its_greys_as_colours_or_in_a_palette(self):
        grey = np.full((3, 4, 8), 9, np.uint8)
        path = self.write("rgb.png", grey, driver="PNG")
        self.assertEqual(self.plan(path, keys=COSTS)["cost"], 63)
        grey[1, 2, 3] = 8
        self.assertIn("colour picture", self.refusal(self.write("rgb.png", grey, driver="PNG")))

        ones = self.write("one.tif", LEVEL.astype(np.uint8))
        indexed = gdal.Translate("", str(ones), format="MEM")
        palette = gdal.ColorTable()
        palette.SetColorEntry(0, (0, 0, 0, 0))
        palette.SetColorEntry(1, (9, 9, 9, 255))
        indexed.GetRasterBand(1).SetColorTable(palette)
        gdal.Translate(str(self.folder / "palette.png"), indexed)
        self.assertEqual(self.plan("palette.png", keys=COSTS)["cost"], 63)

    def test_a_step_between_terraces(self):
        path = self.write("dem.asc", (ramp(1) > 3) * np.float32(1.1), driver="AAIGrid")
        self.assertEqual(self.plan(path)["status"], "solved")
        result = self.plan(path, WEST, EAST, "max_step = 0.5")
        self.assertEqual(result["status"], "no_path")
        self.assertIn("map.max_step", result["message"])
