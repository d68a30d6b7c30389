"""vernier schema, judged by the jsonschema package, and vernier check --print."""

import json
import re
import tomllib
from pathlib import Path

import jsonschema
import pytest

import vernier
from conftest import SOURCE
from support import command, json_lines

OWN = '''
import vernier

class Wander(vernier.Planner):
    reach = vernier.Parameter(0.5, "How far it goes", above=0)

    def plan(self, start, goal, context):
        return None
'''


def validator(*words):
    schema = json.loads(command("schema", *words).stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def faults(judge, config):
    return [f"{list(error.path)}: {error.message}" for error in judge.iter_errors(config)]


def without_strangers(table):
    """Drops the tables of the plugins that a page tells its reader to write."""
    shipped = {plugin.name for plugin in vernier.plugins()}

    def is_stranger(key, value):
        name = value.get("plugin") if isinstance(value, dict) else None
        return name is not None and name not in shipped or key in ("hop", "one_by_one")

    def clean(value):
        if isinstance(value, list):
            return [clean(item) for item in value if not is_stranger("", item)]
        if isinstance(value, dict):
            return {key: clean(item) for key, item in value.items() if not is_stranger(key, item)}
        return value
    return clean(table)


def test_every_config_of_the_repository_and_the_docs_is_accepted():
    judge = validator()
    texts = {path: path.read_text() for folder in ("configs", "examples", "tests")
             for path in (SOURCE / folder).rglob("*.toml") if "corpus" not in path.parts}
    # tests/install/scaffold.sh checks the templates and the examples with their own plugins.
    for page in [SOURCE / "README.md", *(SOURCE / "docs").glob("*.md")]:
        for number, text in enumerate(re.findall(r"^```toml\n(.*?)^```", page.read_text(),
                                                 re.M | re.S)):
            texts[f"{page.name}, block {number}"] = text
    assert len(texts) > 40
    found = {name: faults(judge, without_strangers(tomllib.loads(text)))
             for name, text in texts.items()}
    assert not {name: each for name, each in found.items() if each}


@pytest.mark.parametrize("text", [
    "planer = 'lazy_grid'",
    "planner = 'lazy_gird'",
    "planner = { plugin = 'lazy_grid', time_limt = 1 }",
    "planner = { plugin = 'lazy_grid', time_limit = 'long' }",
    "planner = { plugin = 'cfa_star', fine = { plugin = 'astar', wieght = 2 } }",
    "map = { file = 'a.yaml', unknwon = 'free' }",
    "map.object = [{ name = 'a', bocks = [1, 1, 1] }]",
    "robot.raduis = 1",
    "stage = [{ plugin = 'retime', optinal = true }]",
    "query = { start = [0, 0], gaol = [1, 1] }",
    "query.steps = [{ goal = { position = [1, 1, 1], quaternoin = [0, 0, 0, 1] } }]",
    "query.changes = [{ add = { name = 'a', bocks = [1, 1, 1] } }]",
    "bench.planner = [{ plugin = 'lazy_grid', sweeep = {} }]",
    "limits.cels = 1",
])
def test_a_misspelt_key_is_refused(text):
    assert faults(validator(), tomllib.loads(text))


def test_a_config_brings_its_own_plugins():
    Path("own.py").write_text(OWN)
    Path("own.toml").write_text("plugin_path = 'own.py'")
    judge = validator("own.toml")
    assert not faults(judge, {"planner": {"plugin": "wander", "reach": 2}})
    assert faults(judge, {"planner": {"plugin": "wander", "reach": 0}})
    assert faults(validator(), {"planner": {"plugin": "wander"}})


def test_the_merged_config_plans_the_same_from_any_folder():
    changed = SOURCE / "tests/arm/six_queries.toml", "--set", "seed=7"
    merged = command("check", *changed, "--print").stdout
    assert tomllib.loads(merged)["seed"] == 7 and "include" not in tomllib.loads(merged)
    Path("merged.toml").write_text(merged)
    first, second = json_lines("plan", *changed), json_lines("plan", "merged.toml")
    assert [result["path"] for result in first] == [result["path"] for result in second]
