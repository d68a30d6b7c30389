"""The `vernier` command, which runs Python plugins with this Python's packages."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    # Python ignores these two, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.environ.setdefault("VERNIER_PYTHON", sys.executable)
    # The build writes layout.txt, which holds the path from this folder to the program.
    here = Path(__file__).absolute().parent
    os.execv(here / (here / "layout.txt").read_text().rstrip("\n"), ["vernier", *sys.argv[1:]])


if __name__ == "__main__":
    main()
