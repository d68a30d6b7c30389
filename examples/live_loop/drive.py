"""A forklift drives to a bay, and takes another aisle when a pallet is put down in its way.

Once a second, the loop updates the map and plans from the measured pose and velocity. In between, a
pure-pursuit controller follows the plan. The clock, the forklift and its noise are simulated.

    python3 examples/live_loop/drive.py
"""

import math
import sys
from pathlib import Path

import numpy as np

import vernier

TICK = 0.02
TICKS_PER_PLAN = 50
LOOKAHEAD = 0.35
TIGHTEST_CURVATURE = 1 / 0.8
START, GOAL = [1.5, 5.5, 0.0], [16.0, 1.0, math.pi / 2]
# The errors of the localisation in x, y and yaw have these standard deviations.
NOISE = [0.02, 0.02, 0.01]


def costmap_at(time: float) -> vernier.Grid:
    """Returns a hall of 18 m by 10 m as Nav2's bytes, in which 254 is an obstacle."""
    cells = np.full((200, 360), 254, np.uint8)
    cells[2:-2, 2:-2] = 0
    cells[50:80, 100:260] = cells[125:155, 100:260] = 254      # two racks
    cells[:35, 296:304] = cells[:35, 336:344] = 254            # the sides of the bay
    if time >= 2:
        cells[85:120, 160:180] = 254                           # the pallet
    return vernier.Grid.from_costmap(cells, 0.05)


def pursue(plan: vernier.Result, played: float, pose: vernier.Array) -> tuple[float, float]:
    """Returns the speed that the plan has now, and the curvature that leads to a point ahead."""
    state, velocity, _ = plan.at(played)
    speed = velocity[0] * math.cos(state[2]) + velocity[1] * math.sin(state[2])
    gear = math.copysign(1, speed)

    # The point lies on the plan, but no farther than its next change of gear or its end.
    target, ahead = state, 0.0
    for step in range(1, 100):
        later = plan.at(played + 2 * TICK * step)[0]
        dx, dy = later[:2] - target[:2]
        gain = gear * (dx * math.cos(later[2]) + dy * math.sin(later[2]))
        if gain <= 0 or ahead + gain > LOOKAHEAD:
            break
        target, ahead = later, ahead + gain
    rest = gear * (LOOKAHEAD - ahead)
    dx = target[0] + rest * math.cos(target[2]) - pose[0]
    dy = target[1] + rest * math.sin(target[2]) - pose[1]

    to_the_left = dy * math.cos(pose[2]) - dx * math.sin(pose[2])
    curvature = 2 * to_the_left / (dx * dx + dy * dy)
    return speed, min(max(curvature, -TIGHTEST_CURVATURE), TIGHTEST_CURVATURE)


def rates(pose: vernier.Array, speed: float, curvature: float) -> vernier.Array:
    return speed * np.array([math.cos(pose[2]), math.sin(pose[2]), curvature])


def drive(seed: int = 0) -> vernier.Array:
    """Returns the forklift's true pose at each tick."""
    pipeline = vernier.Pipeline(Path(__file__).with_name("config.toml"), map=costmap_at(0))
    random = np.random.default_rng(seed)
    poses, speed, curvature = [np.array(START)], 0.0, 0.0
    for second in range(120):
        pipeline.update(costmap_at(second))
        error = random.normal(0, NOISE)
        measured = poses[-1] + error
        plan = pipeline.plan(measured, GOAL, start_velocity=rates(measured, speed, curvature),
                             tolerance=0.15, yaw_tolerance=0.15)
        if not plan:
            sys.exit(f"the forklift must stop: {plan.message}")
        if np.all(plan.path == measured):
            return np.array(poses)
        for tick in range(1, TICKS_PER_PLAN + 1):
            speed, curvature = pursue(plan, tick * TICK, poses[-1] + error)
            poses.append(poses[-1] + TICK * rates(poses[-1], speed, curvature))
    sys.exit("the forklift has not arrived")


def main() -> None:
    poses = drive()
    way = np.linalg.norm(np.diff(poses[:, :2], axis=0), axis=1).sum()
    print(f"arrived after {way:.1f} m and {TICK * len(poses):.0f} s, "
          f"{math.dist(poses[-1, :2], GOAL[:2]):.2f} m from the goal")


if __name__ == "__main__":
    main()
