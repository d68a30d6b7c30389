"""Runs the examples on a release's pages, in the folder where release.sh has unpacked it."""

import re
import shlex
import subprocess
import sys
from pathlib import Path


def blocks(page: str, language: str) -> list[str]:
    """The page's examples in one language. A page that the release lacks has none."""
    text = Path(page).read_text() if Path(page).exists() else ""
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


def commands(page: str) -> list[list[str]]:
    """The page's calls of the program and of the compiler."""
    lines = "".join(blocks(page, "sh")).replace("./dev run ", "vernier ").splitlines()
    return [shlex.split(line, comments=True) for line in lines
            if line.startswith(("vernier ", "c++ "))]


def run(*words: str, exit_codes: tuple[int, ...] = (0,)) -> str:
    """Returns what the command printed. Each file that it names with -o must be written."""
    outcome = subprocess.run(words, capture_output=True, text=True)
    assert outcome.returncode in exit_codes, (words, outcome.stdout, outcome.stderr)
    for flag, file in zip(words, words[1:]):
        assert flag != "-o" or Path(file).stat().st_size > 0, words
    return outcome.stdout


def try_program(text: str) -> None:
    printed = run(sys.executable, "-c", text)
    statuses = re.findall(r"^[a-z_]+(?= )", printed, re.M)
    assert set(statuses) == {"solved"}, (text, printed)


def try_readme() -> None:
    # The reader is expected to have a map: here, 10 m by 10 m of open floor.
    Path("my_map.pgm").write_text("P2 100 100 255" + " 254" * 10_000)
    Path("my_map.yaml").write_text("image: my_map.pgm\nresolution: 0.1\norigin: [0, 0, 0]\n"
                                   "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n")
    config, *named_files = blocks("README.md", "toml") + blocks("README.md", "cpp")
    Path("configs/readme.toml").write_text(config)
    for text in named_files:
        # The first line is a comment that holds the file's name.
        Path(text.split()[1]).write_text(text)
    assert "solved" in run("vernier", "plan", "configs/readme.toml")
    assert commands("README.md")
    for words in commands("README.md"):
        run(*words)
    for program in blocks("README.md", "python"):
        try_program(program)


def try_python_page(page: str) -> None:
    *programs, plugin = blocks(page, "python")
    for program in programs:
        try_program(program)

    Path("rrt").mkdir()
    Path("rrt/rrt.py").write_text(plugin)
    config, = blocks(page, "toml")
    Path("rrt.toml").write_text(config)
    verify, bench = commands(page)
    run(*verify)
    # Three of the twenty problems are enough. Exit code 1 says that a run used up its time.
    table = run(*bench, "--set", "bench.problem.0.random=3", exit_codes=(0, 1))
    assert re.search(r"rrt +\d/3", table) and re.search(r"lazy_grid +\d/3", table), table


if __name__ == "__main__":
    try_readme()
    if Path("docs/python.md").exists():
        try_python_page("docs/python.md")
