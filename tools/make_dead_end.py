#!/usr/bin/env python3
"""Writes configs/assets/dead_end.pgm: a walled room with a dead end between start and goal."""

from pathlib import Path

CELL = 0.1
WIDTH, HEIGHT = 70, 45

# x0, y0, x1, y1 in metres.
WALLS: list[tuple[float, float, float, float]] = [
    (0.0, 0.0, 7.0, 0.1),
    (0.0, 4.4, 7.0, 4.5),
    (0.0, 0.0, 0.1, 4.5),
    (6.9, 0.0, 7.0, 4.5),
    # The dead end opens towards the start, and the only way to the goal is over it.
    (2.6, 0.0, 4.6, 1.4),
    (2.6, 2.8, 4.6, 3.0),
    (4.4, 1.4, 4.6, 2.8),
]


def is_wall(column: int, row: int) -> bool:
    x, y = (column + 0.5) * CELL, (HEIGHT - row - 0.5) * CELL
    return any(x0 < x < x1 and y0 < y < y1 for x0, y0, x1, y1 in WALLS)


def main() -> None:
    rows = (
        " ".join("0" if is_wall(column, row) else "1" for column in range(WIDTH))
        for row in range(HEIGHT)
    )
    path = Path(__file__).resolve().parent.parent / "configs" / "assets" / "dead_end.pgm"
    path.write_text(f"P2\n{WIDTH} {HEIGHT}\n1\n" + "\n".join(rows) + "\n", encoding="ascii")


if __name__ == "__main__":
    main()
