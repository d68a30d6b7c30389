#!/usr/bin/env python3
"""Writes configs/assets/loading_bay.pgm: a store with racks, pallets and three narrow bays."""

from pathlib import Path

CELL = 0.1
WIDTH, HEIGHT = 220, 130

# x0, y0, x1, y1 in metres.
SOLIDS: list[tuple[float, float, float, float]] = [
    (0.0, 0.0, 22.0, 0.2),
    (0.0, 12.8, 22.0, 13.0),
    (0.0, 0.0, 0.2, 13.0),
    (21.8, 0.0, 22.0, 13.0),
    # Racks.
    (3.6, 3.2, 4.8, 12.8),
    (8.0, 0.0, 9.2, 9.4),
    # Pallets that were left on the floor.
    (12.4, 9.0, 13.6, 10.2),
    (19.6, 10.6, 20.8, 11.8),
    # The walls between the bays, each of which is 1.8 m wide.
    *((x, 0.0, x + 0.4, 3.6) for x in (14.0, 16.2, 18.4, 20.6)),
]


def is_solid(column: int, row: int) -> bool:
    x, y = (column + 0.5) * CELL, (HEIGHT - row - 0.5) * CELL
    return any(x0 < x < x1 and y0 < y < y1 for x0, y0, x1, y1 in SOLIDS)


def main() -> None:
    pixels = bytes(
        0 if is_solid(column, row) else 254 for row in range(HEIGHT) for column in range(WIDTH)
    )
    path = Path(__file__).resolve().parent.parent / "configs" / "assets" / "loading_bay.pgm"
    path.write_bytes(f"P5\n{WIDTH} {HEIGHT}\n255\n".encode("ascii") + pixels)


if __name__ == "__main__":
    main()
