"""--record, Pipeline.record and vernier replay."""

import json
import os
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest

import vernier
from conftest import SOURCE
from support import ARM, HOME, command, json_lines, on_walled, walled

SHIPPED = sorted(path.name for path in (SOURCE / "configs").glob("*.toml")
                 if "[bench]" not in path.read_text())
STRAIGHT = '''
import vernier

class Straight(vernier.Planner):
    version = "{}"

    def plan(self, start, goal, context):
        return [start, {}, goal]
'''


def timeless(results):
    return [{key: value for key, value in result.items()
             if key not in ("time_s", "setup_s", "stages", "stats")} for result in results]


def record_office():
    command("plan", "configs/office.toml", "--record", "run.zip")


def rewritten(change, source="run.zip"):
    """Copies a record, with `change(entries)` made to a dict of its entries."""
    with zipfile.ZipFile(source) as record:
        entries = {name: record.read(name) for name in record.namelist()}
    change(entries)
    with zipfile.ZipFile("changed.zip", "w", zipfile.ZIP_DEFLATED) as record:
        for name, content in entries.items():
            record.writestr(name, content)
    return "changed.zip"


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize("flags", [[], ["--isolate"]])
def test_a_shipped_config_replays_without_its_files(name, flags):
    shutil.copytree(SOURCE / "configs", "own é")
    verb = "drive" if "vernier drive" in (SOURCE / "configs" / name).read_text() else "plan"
    first = json_lines(verb, f"own é/{name}", "--record", "run.zip", *flags)
    shutil.rmtree("own é")
    assert timeless(json_lines("replay", "run.zip", *flags)) == timeless(first)
    assert zipfile.ZipFile("run.zip").testzip() is None


def test_a_record_of_version_1_replays():
    replayed = command("replay", Path(__file__).with_name("record_1.zip"))
    assert "2 of 2 results are as recorded" in replayed.stderr


def test_a_replay_writes_nothing_but_its_outputs():
    command("drive", "configs/explore.toml", "--set", "planner.roadmap=room.graphml",
            "--record", "run.zip")
    os.remove("room.graphml")
    os.mkdir("temporary")
    before = set(os.listdir())
    command("replay", "run.zip", "-o", "again.png", env={**os.environ, "TMPDIR": "temporary"})
    assert set(os.listdir()) == before | {"again.png"}
    assert not os.listdir("temporary")


def test_a_plugin_that_differs_is_named():
    Path("straight.py").write_text(STRAIGHT.format("1.0.0", "start"))
    Path("open.map").write_text("type octile\nheight 3\nwidth 3\nmap\n...\n...\n...\n")
    Path("plan.toml").write_text("plugin_path = 'straight.py'\nmap = 'open.map'\n"
                                 "planner = 'straight'\nquery = {start = [0, 0], goal = [2, 2]}")
    command("plan", "plan.toml", "--record", "run.zip")
    assert not any(name.endswith(".py") for name in zipfile.ZipFile("run.zip").namelist())
    assert "needs planner 'straight' 1.0.0" in command("replay", "run.zip", expect=2).stderr
    replay = "replay", "run.zip", "--set", "plugin_path=straight.py"
    assert "1 of 1 results are as recorded" in command(*replay).stderr
    Path("straight.py").write_text(STRAIGHT.format("1.0.0", "[0, 1]"))
    refusal = command(*replay, expect=1).stderr
    assert "other builds than were recorded: planner 'straight'" in refusal
    Path("straight.py").write_text(STRAIGHT.format("2.0.0", "start"))
    assert "'straight' has version 2.0.0 here, and had 1.0.0" in command(*replay).stderr


def test_one_query_of_a_stream_is_recorded_with_its_scene():
    pipeline = vernier.Pipeline(ARM, recording=True)
    rng = np.random.default_rng(1)
    pipeline.change({"attach": "cup", "link": "hand"}, at=HOME)
    pipeline.change({"detach": "cup"}, at=[0.2, *HOME[1:]])
    for turn in range(300):
        cloud = rng.uniform(-0.05, 0.05, (500, 3)) + [-0.8, 0.8, turn / 300]
        pipeline.change([{"add": {"name": "seen", "cloud": cloud}},
                         {"move": "stand", "position": [0.5, 0.38, turn / 3000]}], at=HOME)
    pipeline.change({"add": {"name": "late", "box": [0.1] * 3, "position": [0.3, 0.3, 0.6]}},
                    at=HOME)
    pipeline.change({"remove": "stand"}, at=HOME)
    goal = {"position": [0.3, 0.3, 0.6]}
    failed = pipeline.plan(HOME, goal, changes={"remove": "seen"})
    assert "late" in failed.message
    pipeline.change({"remove": "late"}, at=HOME)
    pipeline.record("one.zip")
    replayed, = json_lines("replay", "one.zip")
    assert (replayed["status"], replayed["message"]) == (failed.status, failed.message)
    assert sum(entry.file_size for entry in zipfile.ZipFile("one.zip").infolist()) < 300_000

    solved = pipeline.plan(HOME, goal)
    pipeline.record("one.zip")
    assert json_lines("replay", "one.zip")[0]["path"] == solved.path.tolist()


def test_an_object_that_is_added_again_still_rests_against_the_hand():
    pipeline = vernier.Pipeline(ARM, recording=True)
    hand = pipeline.forward_kinematics(HOME, "grasp")["position"]
    block = {"add": {"name": "block", "box": [0.03, 0.101, 0.03], "position": hand}}
    for change in (block, {"attach": "block", "link": "hand",
                           "touch": ["left_finger", "right_finger"]}, block):
        pipeline.change(change, at=HOME)
    assert pipeline.plan(HOME, HOME).solved
    pipeline.record("one.zip")
    command("replay", "one.zip")


def test_only_the_keys_that_are_paths_move_into_the_record():
    os.mkdir("own")
    Path("own/side").write_text("1")
    Path("reader.py").write_text("""
import pathlib, vernier

class Reader(vernier.Planner):
    file = vernier.Parameter(pathlib.Path("side"))
    word = vernier.Parameter("")

    def plan(self, start, goal, context):
        assert self.word == "side"
        return [start, [int(self.file.read_text()), 0], goal]
""")
    Path("own/open.map").write_text("type octile\nheight 1\nwidth 3\nmap\n...\n")
    Path("own/plan.toml").write_text("map = 'open.map'\nquery = {start = [0, 0], goal = [2, 0]}\n"
                                     "planner = {plugin = 'reader', word = 'side'}")
    command("plan", "own/plan.toml", "--record", "run.zip", "--set", "plugin_path=reader.py")
    shutil.rmtree("own")
    command("replay", "run.zip", "--set", "plugin_path=reader.py")


def test_a_file_that_was_missing_is_not_looked_for_on_this_machine():
    query = json.dumps({"start": HOME, "goal": HOME, "changes": [{"diff": "late.yaml"}]})
    command("plan", ARM, "--queries", "-", "--record", "run.zip", input=query + "\n", expect=1)
    Path("late.yaml").write_text("is_diff: true")
    command("replay", "run.zip")


@pytest.mark.parametrize("source", ["own/hill.asc", "{}/own/inner.vrt",
                                    "/vsizip/{}/own/hill.zip/hill.asc"])
def test_the_sources_of_a_virtual_raster_are_recorded(source, tmp_path):
    def virtual(name):
        return ('<VRTDataset rasterXSize="3" rasterYSize="2"><GeoTransform>500,1,0,502,0,-1'
                '</GeoTransform><VRTRasterBand dataType="Float32" band="1"><SimpleSource>'
                f'<SourceFilename relativeToVRT="0">{name}</SourceFilename></SimpleSource>'
                '</VRTRasterBand></VRTDataset>')
    os.mkdir("own")
    Path("own/hill.asc").write_text("ncols 3\nnrows 2\nxllcorner 500\nyllcorner 500\ncellsize 1\n"
                                    "0 0.1 0.2\n0 0.1 0.3\n")
    with zipfile.ZipFile("own/hill.zip", "w") as archive:
        archive.write("own/hill.asc", "hill.asc")
    Path("own/inner.vrt").write_text(virtual(tmp_path / "own/hill.asc"))
    Path("own/map.vrt").write_text(virtual(source.format(tmp_path)))
    command("plan", "own/map.vrt", "--start", "500.5,500.5", "--goal", "502.5,501.5",
            "--record", "run.zip")
    shutil.rmtree("own")
    command("replay", "run.zip")


def test_a_map_from_memory_is_recorded_as_it_was():
    pipeline = on_walled(recording=True)
    with pytest.raises(vernier.InputError, match="no query"):
        pipeline.record("one.zip")
    costs = walled()
    costs[4, 10] = 1
    pipeline.update(costs)
    through_door = pipeline.plan([1.5, 4.5], [18.5, 4.5])
    pipeline.update(walled())
    pipeline.record("one.zip")
    assert json_lines("replay", "one.zip")[0]["length"] == through_door.length == 17
    with pytest.raises(vernier.InputError, match="recording=True"):
        on_walled().record("one.zip")


def test_a_damaged_record_is_refused():
    record_office()
    whole = Path("run.zip").read_bytes()
    middle = len(whole) // 2
    for damaged in (b"", b"text", whole[:middle], whole[:middle] + bytes(40) + whole[middle + 40:]):
        Path("bad.zip").write_bytes(damaged)
        outcome = command("replay", "bad.zip", expect=2)
        assert "bad.zip" in outcome.stderr and not outcome.stdout
    for entry in zipfile.ZipFile("run.zip").namelist():
        command("replay", rewritten(lambda entries: entries.pop(entry)), expect=2)
    newer = rewritten(lambda entries: entries.update(
        {"record.json": json.dumps({"format": "vernier-record", "version": 2})}))
    assert "format version is 2" in command("replay", newer, expect=2).stderr


def test_an_oversized_record_is_refused():
    record_office()
    large = rewritten(lambda entries: entries.update(padding=bytes(5_000_000)))
    command("replay", large)
    refusal = command("replay", large, "--set", "limits.record_bytes=4000000", expect=2).stderr
    assert "record_bytes" in refusal


def test_a_record_names_no_code_and_no_place_outside_its_folder(tmp_path):
    record_office()

    def name_a_plugin(entries):
        entries["config.toml"] = b"plugin_path = 'own.py'\n" + entries["config.toml"]
    assert "plugin_path" in command("replay", rewritten(name_a_plugin), expect=2).stderr

    def name_other_places(entries):
        setup, *rest = entries["events.jsonl"].splitlines()
        files = json.loads(setup)["files"]
        files |= {f"{tmp_path}/a": "config.toml", "../" * 20 + f"{tmp_path}/b": "config.toml"}
        entries["events.jsonl"] = b"\n".join([json.dumps({"files": files}).encode(), *rest])
    command("replay", rewritten(name_other_places))
    assert not Path("a").exists() and not Path("b").exists()
