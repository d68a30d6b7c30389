"""Queries in longitude and latitude, and routes that open in the right place."""

import json

import numpy as np
from osgeo import ogr

from rasters import EAST, UTM, WEST, RasterTest, lon_lat, system

CUSTOM = "+proj=tmerc +lat_0=47 +lon_0=11 +ellps=GRS80 +units=m"
SAVE = ["-o", "route.geojson"]


class GeoJson(RasterTest):
    def saved(self):
        return json.loads((self.folder / "route.geojson").read_text())

    def assert_ends_at(self, ends):
        pieces = self.route_by_ogr()
        np.testing.assert_allclose([pieces[0][0], pieces[-1][-1]], ends, rtol=0, atol=1e-7)

    def test_a_system_with_a_code_is_kept_unless_wgs84_is_asked_for(self):
        path = self.write("dem.tif")
        self.plan(path, arguments=SAVE)
        self.assertEqual(self.saved()["crs"]["properties"]["name"], "urn:ogc:def:crs:EPSG::32618")
        self.assertEqual(self.saved()["features"][0]["geometry"]["coordinates"], [WEST, EAST])
        self.plan(path, keys="geojson = 'wgs84'", arguments=[*SAVE, "--isolate"])
        self.assertNotIn("crs", self.saved())
        self.assert_ends_at(lon_lat(UTM, [WEST, EAST]))

    def test_a_system_with_no_code_gives_wgs84(self):
        for name, driver, crs in (("a.tif", "GTiff", CUSTOM), ("b.asc", "AAIGrid", "EPSG:26918")):
            self.plan(self.write(name, crs=crs, driver=driver), arguments=SAVE)
            self.assertNotIn("crs", self.saved())
            self.assert_ends_at(lon_lat(crs, [WEST, EAST]))

    def test_a_code_that_is_not_the_systems_is_dropped(self):
        path = self.write("dem.asc", driver="AAIGrid")
        moved = system(UTM).ExportToWkt().replace("-75]", "-72]")
        self.assertIn('"32618"', moved)
        (self.folder / "dem.prj").write_text(moved)
        self.plan(path, arguments=SAVE)
        self.assertAlmostEqual(self.route_by_ogr()[0][0][0], -72, 3)

    def test_longitudes_past_180_are_wrapped_and_lines_are_cut_there(self):
        path = self.write("dem.tif", crs="EPSG:4326", place=(200, 0.001, 0, 0.002, 0, -0.001))
        self.plan(path, [200.0005, 0], {"lon": -159.9925, "lat": 0}, arguments=SAVE)
        self.assert_ends_at([[-159.9995, 0], [-159.9925, 0]])
        path = self.write("dem.tif", crs="EPSG:4326", place=(179.996, 0.001, 0, 0.002, 0, -0.001))
        self.plan(path, [179.9965, 0], [180.0035, 0], arguments=SAVE)
        self.assert_ends_at([[179.9965, 0], [-179.9965, 0]])
        self.assertEqual([[len(piece), abs(piece[0][0] - piece[1][0]) < 1]
                          for piece in self.route_by_ogr()], [[2, True], [2, True]])

    def test_a_long_straight_motion_stays_on_its_cells(self):
        crs = "+proj=stere +lat_0=90 +lon_0=10 +datum=WGS84"
        path = self.write("dem.tif", np.ones((4, 400), np.float32), crs,
                          (-2e4, 100, 0, 5200, 0, -100))
        self.plan(path, [-19950, 5050], [19950, 5050], arguments=SAVE)
        for piece in self.route_by_ogr():
            line = ogr.CreateGeometryFromJson(
                json.dumps({"type": "LineString", "coordinates": piece}))
            line.Segmentize(0.05)
            line.AssignSpatialReference(system("EPSG:4326"))
            line.TransformTo(system(crs))
            self.assertLess(max(abs(point[1] - 5050) for point in line.GetPoints()), 10)

    def test_another_planet_keeps_its_own_system(self):
        mars = "+proj=eqc +R=3396190 +units=m"
        path = self.write("dem.tif", crs=mars)
        degrees = np.degrees(np.array(WEST) / 3396190)
        result = self.plan(path, {"lon": degrees[0], "lat": degrees[1]}, arguments=SAVE)
        np.testing.assert_allclose(result["path"][0], WEST, rtol=0, atol=1e-3)
        opened = ogr.Open(str(self.folder / "route.geojson"))
        self.assertEqual(opened.GetLayer().GetSpatialRef().GetSemiMajor(), 3396190)
        self.assertIn("not a map of the Earth", self.refusal(path, "geojson = 'wgs84'"))

    def test_a_map_with_no_system_gets_a_warning(self):
        path = self.write("dem.tif", crs=None)
        self.plan(path, arguments=SAVE)
        self.assertIn("names no coordinate system", self.said)
        self.assertIn(".prj", self.refusal(path, "geojson = 'wgs84'"))

    def test_keep_out_zones_may_be_in_longitude_and_latitude(self):
        wall = lon_lat(UTM, [(500004.5, 3999990), (500004.5, 4000010)])
        (self.folder / "zone.geojson").write_text(
            json.dumps({"type": "LineString", "coordinates": wall}))
        result = self.plan(self.write("dem.tif"), keys="keepout = 'zone.geojson'")
        self.assertEqual(result["status"], "no_path")

    def test_degrees_are_not_taken_for_metres_on_a_map_around_its_origin(self):
        path = self.write("dem.tif", crs=CUSTOM, place=(-400, 100, 0, 200, 0, -100))
        zone = {"type": "LineString", "coordinates": lon_lat(CUSTOM, [(250, -300), (250, 300)])}
        (self.folder / "zone.geojson").write_text(json.dumps(zone))
        result = self.plan(path, [-350, 0], [350, 0], "keepout = 'zone.geojson'")
        self.assertEqual(result["status"], "no_path")
        self.assertEqual(self.plan(path, {"lon": 12, "lat": 48}, [0, 0])["status"], "invalid_start")

    def test_the_system_that_keep_out_zones_name_is_honoured(self):
        def zone_in(code):
            (self.folder / "zone.geojson").write_text(json.dumps({
                "type": "LineString", "coordinates": [[500004.5, 3999990], [500004.5, 4000010]],
                "crs": {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}}))
            return "keepout = 'zone.geojson'"

        path = self.write("dem.tif")
        self.assertEqual(self.plan(path, keys=zone_in(32618))["status"], "no_path")
        self.assertIn("ogr2ogr", self.refusal(path, zone_in(26718)))


class Queries(RasterTest):
    def test_longitude_and_latitude_on_a_projected_map(self):
        path = self.write("dem.tif")
        (lon, lat), goal = lon_lat(UTM, [WEST, EAST])
        result = self.plan(path, {"lon": lon, "lat": lat},
                           {"Longitude": goal[0], "Latitude": goal[1]})
        np.testing.assert_allclose(result["path"], [WEST, EAST], rtol=0, atol=1e-4)
        self.assertIn("swapped", self.plan(path, {"lon": lat, "lat": lon})["message"])
        self.assertIn("{ lon = -74.99", self.plan(path, [lat, lon])["message"])
        self.assertEqual(self.plan(path, {"lon": 0, "lat": 0})["status"], "invalid_start")
        unplaced = self.write("unplaced.tif", crs=None)
        self.assertIn("no coordinate system",
                      self.plan(unplaced, {"lon": lon, "lat": lat})["message"])

    def test_a_vehicle_keeps_the_headings_beside_longitude_and_latitude(self):
        (lon, lat), goal = lon_lat(UTM, [WEST, EAST])
        result = self.plan(self.write("dem.tif"), {"lon": lon, "lat": lat, "yaw": 0.5},
                           {"lon": goal[0], "lat": goal[1], "heading": -1},
                           "[robot]\nfootprint = [[0.2, 0.1], [0.2, -0.1], [-0.2, 0]]",
                           arguments=["--set", "planner.plugin=hybrid_astar"])
        ends = [result["path"][0], result["path"][-1]]
        np.testing.assert_allclose(ends, [[*WEST, 0.5], [*EAST, -1]], rtol=0, atol=1e-4)

    def test_longitude_and_latitude_on_the_command_line(self):
        start, goal = lon_lat(UTM, [WEST, EAST])
        results = self.run_plan(self.write("dem.tif"), arguments=[
            "--start", "lon={},lat={}".format(*start),
            "--goal", "{{ lon = {}, lat = {} }}".format(*goal)])
        np.testing.assert_allclose(results[0]["path"], [WEST, EAST], rtol=0, atol=1e-4)

    def test_swapped_coordinates_get_a_hint(self):
        path = self.write("dem.tif", crs="EPSG:4326", place=(11, 0.001, 0, 47.004, 0, -0.001))
        result = self.plan(path, [47.002, 11.001], [47.002, 11.007])
        self.assertEqual(result["status"], "invalid_start")
        self.assertIn("longitude comes first, as in [11.001, 47.002]", result["message"])
        self.assertIn("easting", self.plan(self.write("utm.tif"), goal=EAST[::-1])["message"])

    def test_the_usual_names_of_columns(self):
        path = self.write("dem.tif")
        lengths = [*WEST, *EAST]
        degrees = [number for point in lon_lat(UTM, [WEST, EAST]) for number in point]
        for header, row in (
                ("start_lat,start_lng,goal_lat,goal_lng", [degrees[i] for i in (1, 0, 3, 2)]),
                ("start_lon,start_lat,end_lon,end_lat,end_time", [*degrees, 9]),
                ("From Long,From Lat,To Long,To Lat,total", [*degrees, 9]),
                ("origin_x,origin_y,dest_x,dest_y,start_time", [*lengths, 9]),
                ("start_easting,start_northing,goal_easting,goal_northing", lengths),
                ("start_lon,start_lat,goal_lon,goal_lat", lengths),
                ("start_x,start_y,goal_x,goal_y,start_lon,start_lat,end_x", [*lengths, 1, 2, 3]),
                ("x1,y1,x2,y2", lengths),
                ("lon0,lat0,lon1,lat1", degrees)):
            with self.subTest(header):
                (self.folder / "table.csv").write_text(f"{header}\n{','.join(map(str, row))}\n")
                results = self.run_plan(path, arguments=["--queries", "table.csv"])
                self.assertEqual([each["status"] for each in results], ["solved"], self.said)
                np.testing.assert_allclose(results[0]["path"], [WEST, EAST], rtol=0, atol=1e-4)
