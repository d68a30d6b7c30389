#!/usr/bin/env python3
"""Writes configs/assets/foothills.png: 400 x 300 m of made-up ground, in centimetres."""

import math
import random
import struct
import zlib
from pathlib import Path

WIDTH, HEIGHT = 400, 300
NO_DATA = 0

# x, y, radius and height, in metres.
HILLS = [
    (95, 205, 42, 27),
    (150, 60, 36, 21),
    (215, 170, 30, 22),
    (305, 75, 44, 25),
    (290, 270, 34, 19),
    (395, 170, 26, 11),
]
LAKE = (215, 272, 26)


def waves(rng: random.Random) -> list[tuple[float, float, float, float]]:
    """Undulations, each as its two wave numbers, its phase and its height."""
    result = []
    for _ in range(24):
        length = 14 + 70 * rng.random()
        angle = math.tau * rng.random()
        k = math.tau / length
        result.append((k * math.cos(angle), k * math.sin(angle), math.tau * rng.random(), 0.02 / k))
    return result


def add_mound(ground: list[list[float]], x: float, y: float, radius: float, height: float) -> None:
    reach = int(3 * radius) + 1
    for row in range(max(0, int(y) - reach), min(HEIGHT, int(y) + reach + 1)):
        for column in range(max(0, int(x) - reach), min(WIDTH, int(x) + reach + 1)):
            squared = (column - x) ** 2 + (row - y) ** 2
            ground[row][column] += height * math.exp(-squared / radius**2)


def elevations() -> list[list[int]]:
    """Rows from the south."""
    rng = random.Random(7)
    swell = waves(rng)
    ground = [
        [20 + sum(h * math.sin(kx * x + ky * y + phase) for kx, ky, phase, h in swell)
         for x in range(WIDTH)]
        for y in range(HEIGHT)
    ]
    for hill in HILLS:
        add_mound(ground, *hill)
    # Boulders, too small for a coarse prior to show.
    for _ in range(220):
        add_mound(ground, WIDTH * rng.random(), HEIGHT * rng.random(), 1.2 + rng.random(), 2.2)
    return [
        [
            NO_DATA if math.hypot(x - LAKE[0], 1.6 * (y - LAKE[1])) < LAKE[2] else round(100 * z)
            for x, z in enumerate(row)
        ]
        for y, row in enumerate(ground)
    ]


def png(rows: list[list[int]]) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        checksum = struct.pack(">I", zlib.crc32(kind + data))
        return struct.pack(">I", len(data)) + kind + data + checksum

    lines = bytearray()
    above = bytes(2 * WIDTH)
    for row in rows:
        line = struct.pack(f">{WIDTH}H", *row)
        lines += b"\x02" + bytes((a - b) % 256 for a, b in zip(line, above))  # The "up" filter.
        above = line
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", WIDTH, HEIGHT, 16, 0, 0, 0, 0))
        + chunk(b"IDAT", zlib.compress(bytes(lines), 9))
        + chunk(b"IEND", b"")
    )


if __name__ == "__main__":
    target = Path(__file__).resolve().parent.parent / "configs/assets/foothills.png"
    target.write_bytes(png(elevations()[::-1]))
