"""Where the rest of Vernier is. The build writes layout.txt, with paths from this folder."""

from pathlib import Path

_HERE = Path(__file__).absolute().parent
PLUGINS, PROGRAM = ((_HERE / line).resolve()
                    for line in (_HERE / "layout.txt").read_text().splitlines())
