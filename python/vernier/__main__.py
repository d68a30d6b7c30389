"""The `vernier` command, which runs Python plugins with this Python's packages."""

import os
import signal
import sys

from ._layout import PROGRAM


def main() -> None:
    # Python ignores these two, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.environ.setdefault("VERNIER_PYTHON", sys.executable)
    os.execv(PROGRAM, ["vernier", *sys.argv[1:]])


if __name__ == "__main__":
    main()
