"""What calling Vernier from Python costs, and what threads and processes gain."""

import multiprocessing
import statistics
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import vernier

ASTAR = {"planner": {"plugin": "grid_search"}}


def print_overhead():
    """All of a call's time that is not the query's own `time_s`."""
    pipeline = vernier.Pipeline(ASTAR, map=vernier.Grid(np.ones((20, 20))))
    for title, kind in (("lists", list), ("arrays", np.array)):
        start, goal = kind([0.5, 0.5]), kind([19.5, 7.5])
        added = []
        for _ in range(20_000):
            before = time.perf_counter()
            own = pipeline.plan(start, goal).time_s
            added.append(time.perf_counter() - before - own)
        print(f"a call with {title} adds {1e6 * statistics.median(added):.1f} us in the median")


def rough_ground():
    costs = np.random.default_rng(0).uniform(1, 3, (150, 150))
    return vernier.Pipeline(ASTAR, map=vernier.Grid(costs))


def cross(pipeline=None):
    pipeline = pipeline or rough_ground()
    for _ in range(100):
        result = pipeline.plan([0.5, 0.5], [149.5, 149.5])
    return result


def print_gain(title, pool, jobs):
    """The median of seven rounds, each of which times one worker and then two."""
    def seconds(count):
        before = time.perf_counter()
        assert all(pool.map(cross, jobs[:count]))
        return time.perf_counter() - before

    gain = statistics.median(2 * seconds(1) / seconds(2) for _ in range(7))
    print(f"two {title} with a pipeline each reach {gain:.2f} times the rate of one")


if __name__ == "__main__":
    print_overhead()
    with ThreadPoolExecutor(2) as threads:
        print_gain("threads", threads, [rough_ground(), rough_ground()])
    with multiprocessing.Pool(2) as processes:
        print_gain("processes", processes, [None, None])
