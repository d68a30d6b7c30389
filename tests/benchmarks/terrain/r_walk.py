"""Compares the cost of directed_search with that of GRASS's r.walk, on a projected raster.

Usage: r_walk.py RASTER. Both pay 1 for a metre of distance, 8 for one of ascent and 2 for one of
descent. r.walk has the moves of a king and of a knight, and sees only the heights at a move's ends.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy
from osgeo import gdal

if not shutil.which("grass"):
    sys.exit("skipped: grass-core is not installed")
raster = sys.argv[1]
dataset = gdal.Open(raster)
west, width, _, north, _, height = dataset.GetGeoTransform()
band = dataset.GetRasterBand(1)
rows, columns = numpy.nonzero(band.ReadAsArray() != band.GetNoDataValue())
picks = numpy.random.default_rng(1).integers(len(rows), size=21)
start, *goals = [[west + (columns[i] + 0.5) * width, north + (rows[i] + 0.5) * height]
                 for i in picks]

with tempfile.TemporaryDirectory() as folder:
    script = Path(folder, "walk.sh")
    script.write_text(f"""set -e
r.in.gdal --quiet input="$1" output=ground
g.region raster=ground
r.mapcalc --quiet 'friction = 0.0'
r.walk --quiet -k elevation=ground friction=friction output=cost walk_coeff=1,8,-2,-2 \\
  start_coordinates={start[0]},{start[1]}
r.what map=cost separator=space coordinates={",".join(f"{x},{y}" for x, y in goals)}
""")
    walked = subprocess.check_output(
        ["grass", "--tmp-location", raster, "--exec", "sh", script, raster], text=True,
        stderr=subprocess.DEVNULL)
    config = Path(folder, "walk.toml")
    config.write_text(f"planner = 'directed_search'\n[map]\nfile = {json.dumps(raster)}\n"
                      "uphill_cost = 8\ndownhill_cost = 2\n"
                      "max_uphill = 89\nmax_downhill = 89\nmax_side_slope = 89\n")
    planned = subprocess.check_output(
        ["vernier", "plan", config, "--json", "--queries", "-"], text=True,
        input="".join(json.dumps({"start": start, "goal": goal}) + "\n" for goal in goals))

theirs = numpy.array([float(line.split()[-1]) for line in walked.splitlines()])
ours = numpy.array([json.loads(line)["cost"] for line in planned.splitlines()])
least, middle, most = numpy.percentile(ours / theirs, [0, 50, 100])
print(f"directed_search's cost over r.walk's, for {len(goals)} goals: "
      f"median {middle:.4f}, from {least:.4f} to {most:.4f}")
