"""Rasters in archives, files that name other files, and what is never opened."""

import gzip
import socket
import zipfile

import numpy as np

from rasters import RasterTest


def virtual(name):
    return f"""<VRTDataset rasterXSize="8" rasterYSize="4">
      <Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI></Metadata>
      <VRTRasterBand dataType="Byte" band="1"><SimpleSource>
        <SourceFilename relativeToVRT="1">{name}</SourceFilename>
      </SimpleSource></VRTRasterBand></VRTDataset>"""


class Archives(RasterTest):
    def pack(self, name, *paths):
        with zipfile.ZipFile(self.folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in paths:
                archive.write(path, f"inner/{path.name}")
        return name

    def test_a_tile_in_its_archive(self):
        tile = self.folder / "N10E020.hgt"
        np.zeros((1201, 1201), ">i2").tofile(tile)
        ends = [20.1, 10.1], [20.11, 10.11]
        length = self.plan(tile, *ends)["length"]
        (self.folder / "N10E020.hgt.gz").write_bytes(gzip.compress(tile.read_bytes()))
        self.pack("N10E020.hgt.zip", tile)
        tile.unlink()
        for name in ("N10E020.hgt.zip", "N10E020.hgt.gz"):
            self.assertAlmostEqual(self.plan(name, *ends)["length"], length, 6)
        self.assertEqual(list(self.folder.glob("*.properties")), [])

    def test_sidecars_in_an_archive(self):
        path = self.write("dem.bil", driver="EHdr", crs="EPSG:2263")
        name = self.pack("dem.zip", path, path.with_suffix(".hdr"), path.with_suffix(".prj"))
        self.assertEqual(self.plan(name, keys="[robot]\nradius = 0.1")["status"], "solved")
        self.assertIn("in feet", self.said)

    def test_no_output_replaces_the_source_of_a_virtual_raster(self):
        source = self.write("dem.png", np.ones((4, 8), np.uint8), driver="PNG")
        before = source.read_bytes()
        (self.folder / "inner.vrt").write_text(virtual("dem.png"))
        (self.folder / "outer.vrt").write_text(virtual("inner.vrt"))
        self.assertIn("will not write over it",
                      self.refusal("outer.vrt", arguments=["-o", "dem.png"]))
        self.assertEqual(source.read_bytes(), before)

    def test_archives_with_no_one_raster(self):
        name = self.pack("two.zip", self.write("a.tif"), self.write("b.tif"))
        self.assertIn("2 rasters", self.refusal(name))
        (self.folder / "cut.zip").write_bytes((self.folder / name).read_bytes()[:100])
        self.assertIn("damaged", self.refusal("cut.zip"))

    def test_formats_that_another_could_be_taken_for(self):
        for name, driver in (("dem.bag", "BAG"), ("dem.xml", "PDS4")):
            path = self.write(name, crs="+proj=eqc +datum=WGS84", driver=driver)
            self.assertEqual(self.plan(path)["status"], "solved")

    def test_a_format_that_is_not_allowed_names_the_way_out(self):
        path = self.write("dem.pix", driver="PCIDSK")
        self.assertIn("gdal_translate", self.refusal(path, "plugin = 'raster'"))


class Network(RasterTest):
    def setUp(self):
        super().setUp()
        self.server = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(self.server.close)
        self.server.setblocking(False)
        self.url = f"http://127.0.0.1:{self.server.getsockname()[1]}/dem.tif"
        # If a request were made, it would go to the server above, and end.
        self.direct = {"no_proxy": "*", "NO_PROXY": "*", "GDAL_HTTP_TIMEOUT": "1"}

    def tearDown(self):
        self.assertRaises(BlockingIOError, self.server.accept)

    def test_a_path_that_is_a_url(self):
        for name in (self.url, "/vsicurl/" + self.url):
            self.refusal(name, "plugin = 'raster'", environment=self.direct)

    def test_a_virtual_raster_that_names_a_url(self):
        remote = "/vsicurl/" + self.url
        for name in (self.url, remote, "/vsizip/" + remote, "/vsistdin/"):
            (self.folder / "inner.vrt").write_text(virtual(name))
            (self.folder / "outer.vrt").write_text(virtual("inner.vrt"))
            self.assertIn("only local files", self.refusal("outer.vrt", environment=self.direct))

    def test_other_files_that_name_a_url(self):
        path = self.write("dem.tif")
        (self.folder / "dem.tif.msk").write_text(virtual("/vsicurl/" + self.url))
        self.refusal(path, environment=self.direct)
        path = self.write("other.ers", driver="ERS")
        path.write_text(path.read_text().replace(
            "DataSetType", f'DataFile = "/vsicurl/{self.url}"\n\tDataSetType'))
        self.refusal(path, environment=self.direct)


class Loading(RasterTest):
    def test_gdal_is_loaded_only_for_a_file_that_needs_it(self):
        trace = {"LD_DEBUG": "files"}
        self.plan(self.write("dem.tif"), environment=trace)
        self.assertIn("libgdal", self.said)
        self.plan(self.write("dem.asc", crs=None, driver="AAIGrid"), environment=trace)
        self.assertIn("raster.so", self.said)
        self.assertNotIn("libgdal", self.said)
