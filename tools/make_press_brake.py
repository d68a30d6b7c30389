#!/usr/bin/env python3
"""Writes the arm, the meshes and the tending poses of configs/assets/press_brake.

The arm has the joint layout of an ABB IRB 4400L, so that the poses suit that robot too.
"""

import math
from pathlib import Path
from typing import Callable, NamedTuple

Point = tuple[float, float, float]
Outline = list[tuple[float, float]]
Shell = tuple[list[Point], list[list[int]]]

FOLDER = Path(__file__).resolve().parent.parent / "configs" / "assets" / "press_brake"


def extrude(outline: Outline, axis: str, low: float, high: float) -> Shell:
    """A closed prism along an axis. The outline is convex, in the other two axes in order."""
    count = len(outline)
    places: dict[str, Callable[[float, float, float], Point]] = {
        "x": lambda u, v, w: (w, u, v),
        "y": lambda u, v, w: (u, w, v),
        "z": lambda u, v, w: (u, v, w),
    }
    points = [places[axis](u, v, w) for w in (low, high) for u, v in outline]
    faces = [list(reversed(range(count))), list(range(count, 2 * count))]
    faces += [[i, (i + 1) % count, (i + 1) % count + count, i + count] for i in range(count)]
    area = sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(outline, outline[1:] + outline[:1]))
    inside_out = (area < 0) != (axis == "y")
    return points, [face[::-1] for face in faces] if inside_out else faces


def box(x0: float, x1: float, y0: float, y1: float, z0: float, z1: float) -> Shell:
    return extrude([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], "z", z0, z1)


def arc(u: float, v: float, radius: float, begin: float, end: float, steps: int) -> Outline:
    angles = (math.radians(begin + (end - begin) * i / steps) for i in range(steps + 1))
    return [(u + radius * math.cos(angle), v + radius * math.sin(angle)) for angle in angles]


def disc(u: float, v: float, radius: float) -> Outline:
    return arc(u, v, radius, 0, 360, 16)[:-1]


def pallet(sheets: float) -> list[Shell]:
    runners = [box(-0.6, 0.6, y - 0.05, y + 0.05, 0, 0.12) for y in (-0.4, 0, 0.4)]
    boards = [box(x / 4 - 0.08, x / 4 + 0.08, -0.46, 0.46, 0.12, 0.15) for x in range(-2, 3)]
    posts = [
        box(x - 0.025, x + 0.025, y - 0.025, y + 0.025, 0.15, 0.85)
        for x in (-0.55, 0.55)
        for y in (-0.41, 0.41)
    ]
    return runners + boards + posts + [box(-0.5, 0.5, -0.35, 0.35, 0.15, 0.15 + sheets)]


# The press has its bending line along y at x = 0, and faces -x. The die's top is at z = 1.
THROAT = [(-0.05, 1.6), (0.46, 1.35), (0.46, 2.1), (-0.05, 2.1)]
PRESS = [
    box(-0.06, 0.1, -1.3, 1.3, 0, 0.9),
    extrude([(-0.04, 0.9), (0.04, 0.9), (0.02, 1), (-0.02, 1)], "y", -1.2, 1.2),
    extrude([(0, 1.12), (0.03, 1.26), (-0.03, 1.26)], "y", -1.2, 1.2),
    box(-0.05, 0.1, -1.3, 1.3, 1.26, 2.1),
    box(0.22, 0.28, -1.0, 1.0, 0.95, 1.08),
    box(-0.1, 0.9, -1.4, 1.4, 2.1, 2.5),
    *(
        part
        for y in (-1.36, 1.36)
        for part in (
            box(0.45, 0.9, y - 0.05, y + 0.05, 0, 2.1),
            box(-0.3, 0.46, y - 0.05, y + 0.05, 0, 0.8),
            extrude(THROAT, "y", y - 0.05, y + 0.05),
            extrude(disc(-0.16, y * 0.85, 0.12), "z", 1.75, 2.4),
        )
    ),
]

HOUSING = [(0.3, 0.05), (0.3, 0.25), (-0.3, 0.25), (-0.3, 0.08)]
MESHES: dict[str, list[Shell]] = {
    "base_link": [box(-0.4, 0.4, -0.32, 0.32, 0, 0.06), extrude(disc(0, 0, 0.3), "z", 0.06, 0.22)],
    "link_1": [
        extrude(disc(0, 0, 0.28), "z", 0.22, 0.36),
        extrude(arc(0.2, 0.68, 0.17, -20, 140, 8) + [(-0.2, 0.36), (0.22, 0.36)], "y", -0.2, 0.05),
    ],
    "link_2": [
        extrude(arc(0, 0, 0.16, 180, 360, 8) + arc(0, 0.89, 0.11, 0, 180, 8), "y", 0.06, 0.21)
    ],
    "link_3": [extrude(arc(0, 0, 0.12, 180, 330, 6) + HOUSING, "y", -0.13, 0.05)],
    "link_4": [
        extrude(disc(0, 0, 0.075), "x", -1.08, -0.14),
        *(
            extrude(arc(0, 0, 0.07, -90, 90, 8) + [(-0.16, 0.05), (-0.16, -0.05)], "y", y, y + 0.03)
            for y in (-0.07, 0.04)
        ),
    ],
    "link_5": [
        extrude(disc(0, 0, 0.06), "y", -0.035, 0.035),
        box(0, 0.11, -0.03, 0.03, -0.03, 0.03),
    ],
    "link_6": [extrude(disc(0, 0, 0.045), "x", 0.115, 0.14)],
    "gripper": [
        extrude(disc(0, 0, 0.04), "x", 0, 0.09),
        box(0.09, 0.12, -0.3, 0.3, -0.03, 0.03),
        *(box(0.09, 0.12, y - 0.02, y + 0.02, -0.15, 0.15) for y in (-0.26, 0.26)),
        *(extrude(disc(y, z, 0.04), "x", 0.12, 0.16) for y in (-0.26, 0.26) for z in (-0.12, 0.12)),
    ],
    "press": PRESS,
    "pallet_in": pallet(0.3),
    "pallet_out": pallet(0.1),
    "stand": [
        box(-0.3, 0.3, -0.3, 0.3, 0, 0.04),
        extrude(disc(0, 0, 0.06), "z", 0.04, 0.86),
        box(-0.3, 0.3, -0.45, 0.45, 0.86, 0.9),
        box(0.38, 0.41, -0.45, 0.45, 0.86, 1.0),
        box(0.3, 0.38, -0.05, 0.05, 0.86, 0.89),
    ],
}


class Joint(NamedTuple):
    origin: str
    axis: str
    lower: int
    upper: int
    degrees_per_second: int


JOINTS = [
    Joint("0 0 0", "0 0 1", -165, 165, 150),
    Joint("0.2 0 0.68", "0 1 0", -70, 95, 120),
    Joint("0 0 0.89", "0 1 0", -60, 65, 120),
    Joint("1.38 0 0.15", "1 0 0", -200, 200, 225),
    Joint("0 0 0", "0 1 0", -120, 120, 250),
    Joint("0 0 0", "1 0 0", -400, 400, 330),
]


def hold_sheet(centre: Point, heading: float, tilt: float = 0, spin: float = 0) -> list[float]:
    """The joint values that hold the sheet from above, all angles given in degrees.

    Its leading edge faces `heading` and dips by `tilt`. `spin` turns another edge to the front.
    """
    heading, tilt = math.radians(heading), math.radians(tilt)

    def aim(forward: float, up: float) -> Point:
        return forward * math.cos(heading), forward * math.sin(heading), up

    tool, edge = aim(-math.sin(tilt), -math.cos(tilt)), aim(math.cos(tilt), -math.sin(tilt))
    x, y, z = (at - 0.302 * along for at, along in zip(centre, tool))
    base = math.atan2(y, x)
    out, up = math.hypot(x, y) - 0.2, z - 0.68
    upper, fore, span = 0.89, math.hypot(1.38, 0.15), math.hypot(out, up)
    shoulder = math.atan2(out, up) - math.acos((upper**2 + span**2 - fore**2) / (2 * upper * span))
    bend = math.acos((span**2 - upper**2 - fore**2) / (2 * upper * fore))
    elbow = bend - math.atan2(1.38, 0.15)

    def in_forearm(v: Point) -> Point:
        c, s = math.cos(shoulder + elbow), math.sin(shoulder + elbow)
        ahead = math.cos(base) * v[0] + math.sin(base) * v[1]
        aside = math.cos(base) * v[1] - math.sin(base) * v[0]
        return c * ahead - s * v[2], aside, s * ahead + c * v[2]

    tool, edge = in_forearm(tool), in_forearm(edge)
    roll, pitch = math.atan2(tool[1], -tool[2]), math.acos(tool[0])
    sideways = math.cos(roll) * edge[1] + math.sin(roll) * edge[2]
    flange = math.atan2(-sideways, edge[0] / math.sin(pitch)) + math.radians(spin)
    return [base, shoulder, elbow, roll, pitch, flange]


def at_press(tilt: float, spin: float) -> list[float]:
    """The sheet 10 cm through the press, which stands at x = 2.2, just above the die."""
    angle = math.radians(tilt)
    centre = (2.2 - 0.25 * math.cos(angle), 0, 1.03 + 0.25 * math.sin(angle))
    return hold_sheet(centre, 0, tilt, spin)


POSES = {
    "home": [0, -0.3, 0.3, 0, 1.2, 0],
    "pick": hold_sheet((0, -1.7, 0.47), -90),
    "centre": hold_sheet((1.15, -1.15, 0.92), -45),
    "first_bend": at_press(0, 0),
    "first_bent": at_press(12, 0),
    "set_down": hold_sheet((1.15, 1.15, 0.92), 45),
    "regrip": hold_sheet((1.15, 1.15, 0.92), 45, spin=180),
    "second_bend": at_press(0, 180),
    "second_bent": at_press(12, 180),
    "stack": hold_sheet((0, 1.7, 0.27), 90, spin=180),
    # With the sheet at rest. The poses above hold it 19 mm higher.
    "on_pallet_in": hold_sheet((0, -1.7, 0.451), -90),
    "on_stand": hold_sheet((1.15, 1.15, 0.901), 45),
    "on_stand_turned": hold_sheet((1.15, 1.15, 0.901), 45, spin=180),
    "on_pallet_out": hold_sheet((0, 1.7, 0.251), 90, spin=180),
}


def obj_text(shells: list[Shell]) -> str:
    lines: list[str] = []
    first = 1
    for points, faces in shells:
        lines += ["v " + " ".join(f"{round(x, 4) + 0:g}" for x in point) for point in points]
        lines += ["f " + " ".join(str(first + corner) for corner in face) for face in faces]
        first += len(points)
    return "\n".join(lines)


def urdf_text() -> str:
    links = ["base_link"] + [f"link_{number}" for number in range(1, 7)]
    lines = ['<robot name="tender">']
    for link in links:
        lines += [
            f'  <link name="{link}">',
            f'    <collision><geometry><mesh filename="{link}.obj"/></geometry></collision>',
            "  </link>",
        ]
    for number, joint in enumerate(JOINTS, 1):
        lower, upper, speed = (f"{math.radians(value):.4f}" for value in joint[2:])
        lines += [
            f'  <joint name="joint_{number}" type="revolute">',
            f'    <parent link="{links[number - 1]}"/><child link="{links[number]}"/>',
            f'    <origin xyz="{joint.origin}"/><axis xyz="{joint.axis}"/>',
            f'    <limit lower="{lower}" upper="{upper}" velocity="{speed}" effort="0"/>',
            "  </joint>",
        ]
    lines += [
        '  <link name="tool0"/>',
        '  <joint name="flange" type="fixed">',
        '    <parent link="link_6"/><child link="tool0"/><origin xyz="0.14 0 0"/>',
        "  </joint>",
    ]
    return "\n".join(lines + ["</robot>"])


def srdf_text() -> str:
    lines = [
        '<robot name="tender">',
        '  <group name="manipulator"><chain base_link="base_link" tip_link="tool0"/></group>',
    ]
    for name, values in POSES.items():
        lines.append(f'  <group_state name="{name}" group="manipulator">')
        for number, value in enumerate(values, 1):
            lines.append(f'    <joint name="joint_{number}" value="{round(value, 4) + 0:g}"/>')
        lines.append("  </group_state>")
    return "\n".join(lines + ["</robot>"])


def main() -> None:
    files = {f"{name}.obj": obj_text(shells) for name, shells in MESHES.items()}
    files |= {"tender.urdf": urdf_text(), "tender.srdf": srdf_text()}
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (FOLDER / name).write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
