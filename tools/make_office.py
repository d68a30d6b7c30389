#!/usr/bin/env python3
"""Draws the imaginary floor of offices in configs/assets/office.png. Lengths are in metres."""

import math
import struct
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

RESOLUTION = 0.08
ORIGIN = -0.8
WIDTH, HEIGHT = 812, 284
OCCUPIED, UNKNOWN, FREE = 0, 205, 254

EAST, NORTH = 63.36, 21.12
SOUTH_ROOMS, CORE_SOUTH, CORE_NORTH, NORTH_ROOMS = 4.96, 7.2, 13.92, 16.16
PARTITION, DOOR = 0.16, 1.12


class Plan:
    """Cells, with row 0 in the south."""

    def __init__(self) -> None:
        self.rows = [bytearray([UNKNOWN]) * WIDTH for _ in range(HEIGHT)]

    def box(self, x0: float, y0: float, x1: float, y1: float, grey: int = OCCUPIED) -> None:
        left, bottom, right, top = (round((v - ORIGIN) / RESOLUTION) for v in (x0, y0, x1, y1))
        for row in self.rows[bottom:top]:
            row[left:right] = bytes([grey]) * (right - left)

    def shape(self, x: float, y: float, reach: float,
              holds: Callable[[float, float], bool]) -> None:
        """Occupies the cells whose offsets from (x, y) a shape holds."""
        column, row = (round((v - ORIGIN) / RESOLUTION) for v in (x, y))
        cells = math.ceil(reach / RESOLUTION)
        for j in range(-cells, cells):
            for i in range(-cells, cells):
                if holds((i + 0.5) * RESOLUTION, (j + 0.5) * RESOLUTION):
                    self.rows[row + j][column + i] = OCCUPIED

    def disc(self, x: float, y: float, radius: float) -> None:
        self.shape(x, y, radius, lambda dx, dy: math.hypot(dx, dy) <= radius)

    def wall_along_x(self, y: float, x0: float, x1: float, doors: Iterable[float] = ()) -> None:
        self.box(x0, y, x1 + PARTITION, y + PARTITION)
        for x in doors:
            self.box(x, y, x + DOOR, y + PARTITION, FREE)

    def wall_along_y(self, x: float, y0: float, y1: float, doors: Iterable[float] = ()) -> None:
        self.box(x, y0, x + PARTITION, y1 + PARTITION)
        for y in doors:
            self.box(x, y, x + PARTITION, y + DOOR, FREE)

    def room(self, x0: float, y0: float, x1: float, y1: float) -> None:
        for y in (y0, y1):
            self.wall_along_x(y, x0, x1)
        for x in (x0, x1):
            self.wall_along_y(x, y0, y1)

    def png(self) -> bytes:
        def chunk(body: bytes) -> bytes:
            return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

        header = struct.pack(">IIBBBBB", WIDTH, HEIGHT, 8, 0, 0, 0, 0)
        pixels = zlib.compress(b"".join(b"\0" + row for row in reversed(self.rows)), 9)
        chunks = (b"IHDR" + header, b"IDAT" + pixels, b"IEND")
        return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))


def private_offices(plan: Plan, x0: float, count: int, width: float, north: bool) -> None:
    """A row of rooms along the windows, each with a desk, a chair and a cabinet."""
    front = NORTH_ROOMS if north else SOUTH_ROOMS
    plan.wall_along_x(front, x0, x0 + count * width, [x0 + i * width + 0.48 for i in range(count)])
    for i in range(count + 1):
        plan.wall_along_y(x0 + i * width, *((front, NORTH) if north else (-PARTITION, front)))
    for i in range(1, count + 1):
        right = x0 + i * width
        desk, chair, cabinet = (18.88, 20.24, 16.32) if north else (1.44, 0.88, 3.68)
        plan.box(right - 1.76, desk, right, desk + 0.8)
        plan.disc(right - 0.96, chair, 0.24)
        plan.box(right - 0.48, cabinet, right, cabinet + 1.28)


def bench(plan: Plan, x: float, y: float, seats: int) -> None:
    """Desks that face each other, running north from (x, y)."""
    for i in range(seats):
        plan.box(x - 0.72, y + 1.44 * i, x + 0.72, y + 1.44 * (i + 1))
        for side in (-1.12, 1.12):
            plan.disc(x + side, y + 1.44 * i + 0.72, 0.24)


def long_table(plan: Plan, x: float, y: float, seats: int) -> None:
    half = 0.4 * (seats - 1)
    plan.shape(x, y, half + 0.64, lambda dx, dy: math.hypot(max(abs(dx) - half, 0), dy) <= 0.64)
    for i in range(seats):
        for side in (-1.04, 1.04):
            plan.disc(x - half + 0.8 * i, y + side, 0.24)


def round_table(plan: Plan, x: float, y: float) -> None:
    plan.disc(x, y, 0.48)
    for dx in (-0.64, 0.64):
        for dy in (-0.64, 0.64):
            plan.disc(x + dx, y + dy, 0.24)


def stairs(plan: Plan, x0: float, y0: float, x1: float, y1: float) -> None:
    plan.room(x0, y0, x1, y1)
    for i in range(3, round((y1 - y0) / 0.4) - 2):
        plan.box(x0, y0 + 0.4 * i, x1, y0 + 0.4 * i + RESOLUTION)
    plan.wall_along_y((x0 + x1) / 2, y0 + 1.2, y1 - 1.2)


def west_wing(plan: Plan) -> None:
    """Open-plan desks, and then offices on both sides of the meeting rooms."""
    private_offices(plan, -PARTITION, 1, 4.32, north=False)
    for x in (2.56, 7.2, 11.84):
        bench(plan, x, 15.36, 4)
        bench(plan, x, 8.48, 3)
    for x in (7.2, 11.84):
        bench(plan, x, 0, 3)
    private_offices(plan, 14.72, 3, 3.84, north=False)
    private_offices(plan, 14.72, 3, 3.84, north=True)
    plan.room(14.72, CORE_SOUTH, 26.24, CORE_NORTH)
    plan.wall_along_x(CORE_SOUTH, 14.72, 26.24, [15.2])
    plan.wall_along_x(CORE_NORTH, 14.72, 26.24, [21.12])
    long_table(plan, 18.8, 10.64, 5)
    stairs(plan, 22.88, CORE_SOUTH, 26.24, CORE_NORTH)


def atrium(plan: Plan) -> None:
    """A canteen around a round light well, with the kitchen and lifts behind it."""
    plan.disc(33.6, 10.56, 2.72)
    for row in range(HEIGHT):
        for column in range(WIDTH):
            x, y = (ORIGIN + (i + 0.5) * RESOLUTION for i in (column, row))
            if math.hypot(x - 33.6, y - 10.56) < 2.5:
                plan.rows[row][column] = UNKNOWN
    for x, y in ((28.4, 1.8), (31.84, 1.8), (35.28, 1.8), (38.72, 1.8), (30.1, 4.9), (37.0, 4.9)):
        round_table(plan, x, y)
    for x in (28.8, 38.4):
        for y in (7.6, 13.6):
            plan.box(x - 0.24, y - 0.24, x + 0.24, y + 0.24)
    plan.wall_along_x(17.6, 26.24, 34.08, [32.48])
    plan.box(26.24, 20.4, 34.08, NORTH)
    plan.box(27.52, 18.72, 31.2, 19.36)
    for x in (34.08, 36.32, 38.56):
        plan.room(x, 18.4, x + 2.24, NORTH)
    plan.wall_along_y(34.08, 17.6, NORTH)


def east_wing(plan: Plan) -> None:
    """A lecture room that closes the south corridor, a library, and more offices."""
    plan.room(40.8, -PARTITION, 51.04, 9.28)
    plan.wall_along_x(9.28, 40.8, 51.04, [41.44, 49.28])
    for row in range(5):
        for seat in (0, 1, 2, 3, 4, 7, 8, 9, 10, 11):
            plan.disc(42.48 + 0.64 * seat, 2.72 + 1.2 * row, 0.24)
    plan.box(45.04, 0.8, 46.96, 1.44)
    plan.room(40.8, 11.68, 48.48, NORTH)
    plan.wall_along_x(11.68, 40.8, 48.48, [44.16])
    for i in range(5):
        plan.box(40.8, 13.44 + 1.6 * i, 43.68, 13.92 + 1.6 * i)
        plan.box(45.76, 13.44 + 1.6 * i, 48.48, 13.92 + 1.6 * i)
    private_offices(plan, 48.48, 2, 3.84, north=True)
    private_offices(plan, 56.16, 1, 7.2, north=True)
    round_table(plan, 58.0, 19.52)
    private_offices(plan, 51.04, 3, (EAST - 51.04) / 3, north=False)
    plan.room(53.44, CORE_SOUTH, 60.0, CORE_NORTH)
    plan.wall_along_y(53.44, CORE_SOUTH, CORE_NORTH, [7.84])
    long_table(plan, 56.96, 10.88, 4)
    stairs(plan, 60.0, CORE_SOUTH, EAST, CORE_NORTH)


def main() -> None:
    plan = Plan()
    plan.box(-0.32, -0.32, EAST + 0.32, NORTH + 0.32)
    plan.box(0, 0, EAST, NORTH, FREE)
    west_wing(plan)
    atrium(plan)
    east_wing(plan)
    (Path(__file__).parent.parent / "configs/assets/office.png").write_bytes(plan.png())


if __name__ == "__main__":
    main()
