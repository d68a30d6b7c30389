"""An arm shuttles between two places while a post is moved across its way.

Twenty times a second, the loop plans anew from the state in which the arm will be one cycle later,
so the arm never has to stop for a plan. The clock and the arm are simulated.

    python3 examples/replanning/replan.py
"""

import math
import sys
from pathlib import Path

import numpy as np

import vernier

CYCLE = 0.05
PLACES = [[-1.2, 0.7, 1.3, 0, 1.1, 0], [1.2, 0.7, 1.3, 0, 1.1, 0]]
TRIPS = 4
# A plan is given up once the post has come this near to it, in metres.
TOO_NEAR = 0.06


def post_at(time: float) -> list[float]:
    """It slides towards the arm's base and away again."""
    return [0.8 + 0.2 * math.cos(0.9 * time), 0, 0.2]


def duration(plan: vernier.Result) -> float:
    return math.inf if plan.times is None else float(plan.times[-1])


def least_distance(pipeline: vernier.Pipeline, states: list[vernier.Array]) -> float:
    return float(pipeline.checker.nearest_pairs(states, 0.2, most=1).distance.min(initial=0.2))


def main() -> None:
    pipeline = vernier.Pipeline(Path(__file__).with_name("config.toml"))
    now, taken, nearest, slowest = 0.0, 0, math.inf, 0.0
    for trip in range(TRIPS):
        goal = PLACES[1 - trip % 2]
        plan, played = pipeline.plan(PLACES[trip % 2], goal), 0.0
        while plan and played < duration(plan):
            pipeline.change({"move": "post", "position": post_at(now)})
            now, played = now + CYCLE, played + CYCLE
            position, velocity, acceleration = plan.at(played)
            nearest = min(nearest, least_distance(pipeline, [position]))
            fresh = pipeline.plan(position, goal, start_velocity=velocity,
                                  start_acceleration=acceleration)
            slowest = max(slowest, fresh.time_s)

            # To change plans for no gain would make the arm dither between two ways round the post.
            ahead = [plan.at(time)[0] for time in np.linspace(played, duration(plan))]
            is_quicker = duration(fresh) < duration(plan) - played - 0.02
            is_blocked = pipeline.first_blocked_time(plan, after=played) is not None
            if is_blocked or (fresh and (is_quicker or least_distance(pipeline, ahead) < TOO_NEAR)):
                plan, played, taken = fresh, 0.0, taken + 1
        if not plan:
            sys.exit(f"the arm must stop: {plan.message}")
    print(f"{TRIPS} trips in {now:.1f} s, with {taken} changes of plan. The slowest plan took "
          f"{1e3 * slowest:.0f} ms, and the arm kept {nearest:.3f} m from its obstacles.")


if __name__ == "__main__":
    main()
