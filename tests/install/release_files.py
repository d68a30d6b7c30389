"""Opens a release's stored files, in the folder where release.sh has unpacked it.

Python's own readers say what each file holds, and all of that must come back from Vernier.
"""

import json
import pickle
import shutil
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import yaml

import vernier
from release_pages import blocks, run


def assert_kept(old: Any, new: Any, where: str) -> None:
    """A table may have gained keys. All else must be the same."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where} has lost {key}"
            assert_kept(value, new[key], f"{where}.{key}")
    elif isinstance(old, list):
        assert len(old) == len(new), f"{where} had {len(old)} items, and has {len(new)}"
        for index, value in enumerate(old):
            assert_kept(value, new[index], f"{where}[{index}]")
    else:
        assert old == new, f"{where} was {old!r}, and is {new!r}"


def read_graph(file: Path) -> dict[str, Any]:
    """The numbers of a graph, of each node and of each edge, by the names of their keys."""
    root = ElementTree.parse(file).getroot()
    names = {key.attrib["id"]: key.attrib["attr.name"] for key in root.findall("{*}key")}

    def numbers(element: ElementTree.Element) -> dict[str, list[float]]:
        return {names[data.attrib["key"]]: [float(word) for word in (data.text or "").split()]
                for data in element.findall("{*}data")}

    graph, = root.findall("{*}graph")
    return {**numbers(graph),
            "nodes": {node.attrib["id"]: numbers(node) for node in graph.findall("{*}node")},
            "edges": {frozenset([edge.attrib["source"], edge.attrib["target"]]): numbers(edge)
                      for edge in graph.findall("{*}edge")}}


def try_roadmap(file: Path) -> None:
    """A trip whose one scan tells nothing loads the roadmap, and saves it with nothing new."""
    old = read_graph(file)
    del old["format_version"]
    copy = Path(shutil.copy(file, "copy.graphml"))
    unsaved = copy.stat().st_ino
    # The default mode drops the unvisited nodes at the start of each trip.
    planner = {"plugin": "sensor_roadmap", "mode": "paper", "roadmap": copy}
    navigation = vernier.Navigation({"planner": planner})
    place = old["nodes"]["n0"]["x"] + old["nodes"]["n0"]["y"]
    navigation.begin(place)
    navigation.step([*place, 0], np.full(360, np.nan), angle_min=0, angle_increment=np.radians(1),
                    range_max=4)
    navigation.end()
    assert copy.stat().st_ino != unsaved, "the roadmap was not saved"
    assert_kept(old, read_graph(copy), str(file))


def try_benchmark_results(file: Path) -> None:
    # Exit code 1 says that the file holds a run which was not solved.
    run("vernier", "bench", "--merge", str(file), "-o", "merged.jsonl", exit_codes=(0, 1))
    old, new = ([json.loads(line) for line in each.read_text().splitlines()]
                for each in (file, Path("merged.jsonl")))
    del old[0]["version"]
    assert_kept(old, new, str(file))


class StateReader(pickle.Unpickler):
    """Gives the JSON inside a pickled result, without calling Vernier."""

    def find_class(self, module: str, name: str) -> Any:
        if module.startswith("vernier"):
            return lambda state: json.loads(state[2])
        return super().find_class(module, name)


def try_pickled_result(file: Path) -> None:
    with file.open("rb") as stream:
        old = StateReader(stream).load()
    result = pickle.loads(file.read_bytes())
    assert_kept(old, vars(result), str(file))
    assert_kept(old, json.loads(result.to_json()), f"{file} as JSON")


def assert_same_form(shown: Any, written: Any) -> None:
    """The two have the same keys and types. ROS refuses a key that its message lacks."""
    assert type(shown) is type(written), (shown, written)
    if isinstance(shown, dict):
        assert shown.keys() == written.keys(), (shown, written)
        for key, value in shown.items():
            assert_same_form(value, written[key])
    elif isinstance(shown, list):
        for item in written:
            assert_same_form(shown[0], item)


def try_joint_trajectory(shown: str) -> None:
    """This format is only written, so it must keep the form that the release's page shows."""
    printed = run("vernier", "plan", "configs/pick_and_place.toml", "--json", "-o", "moves.yaml")
    results = [json.loads(line) for line in printed.splitlines()]
    written = Path("moves.yaml").read_text()
    assert written.splitlines()[:2] == shown.splitlines()[:2]
    for result, message in zip(results, yaml.safe_load_all(written), strict=True):
        assert_same_form(yaml.safe_load(shown), message)
        assert message["joint_names"] == result["joints"]
        for end in (0, -1):
            point = message["points"][end]
            time = point["time_from_start"]["sec"] + point["time_from_start"]["nanosec"] / 1e9
            np.testing.assert_allclose(
                [time, *point["positions"], *point["velocities"]],
                [result["times"][end], *result["path"][end], *result["velocities"][end]], atol=1e-6)


if __name__ == "__main__":
    try_roadmap(Path("tests/roadmap/version_1.graphml"))
    try_benchmark_results(Path("tests/host/version_1.jsonl"))
    # The release's own pickle lacks the keys of arms and vehicles, so `pickled` has more of them.
    for pickled in (*Path("tests/python").glob("*.pickle"),
                    *Path(__file__).parent.glob(f"pickled/{sys.argv[1]}_*.pickle")):
        try_pickled_result(pickled)
    for example in blocks("docs/trajectories.md", "yaml"):
        if "JointTrajectory" in example:
            try_joint_trajectory(example)
