"""Best-first search of a grid."""

import heapq
import math

import vernier

Cell = tuple[int, int]


class BestFirst(vernier.Searcher):
    """Best-first search through the sides of cells"""

    name = "@NAME@"
    greed = vernier.Parameter(1.0, "The weight of the estimate; more is faster", at_least=0)

    def search(self, start: Cell, goal: Cell, context: vernier.Context) -> list[Cell] | None:
        costs = self.grid.costs  # costs[y, x], already inflated by the robot's radius.
        height, width = costs.shape
        rate = self.greed * float(costs.min())
        parents: dict[Cell, Cell] = {}
        queue = [(0.0, 0.0, start, start)]
        while queue and goal not in parents:
            context.raise_if_stopped()
            _, spent, cell, parent = heapq.heappop(queue)
            if cell in parents:
                continue
            parents[cell] = parent
            for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1)):
                x, y = cell[0] + dx, cell[1] + dy
                if 0 <= x < width and 0 <= y < height and costs[y, x] < math.inf:
                    total = spent + float(costs[y, x])
                    estimate = rate * (abs(goal[0] - x) + abs(goal[1] - y))
                    heapq.heappush(queue, (total + estimate, total, (x, y), cell))

        context.count("expansions", len(parents))
        if goal not in parents:
            return None
        cells = [goal]
        while cells[-1] != start:
            cells.append(parents[cells[-1]])
        return cells[::-1]
