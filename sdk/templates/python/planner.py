"""A rapidly-exploring random tree. It asks only the checker, so it plans for any robot."""

import numpy as np

import vernier


class Rrt(vernier.Planner):
    """Grows a tree from the start towards random states"""

    name = "@NAME@"
    step = vernier.Parameter(0.1, "The longest motion, as a share of the space's width", above=0)
    goal_bias = vernier.Parameter(0.1, "How often to head for the goal", at_least=0, at_most=1)

    def plan(self, start: vernier.Array, goal: vernier.Array,
             context: vernier.Context) -> vernier.Array | None:
        space, random = self.space, np.random.default_rng(context.seed)
        step = self.step * space.distance(space.lower, space.upper)
        states, parents = start[None], [-1]
        while not self.checker.path_free([states[-1], goal]):
            context.raise_if_stopped()
            is_goal = random.random() < self.goal_bias
            target = goal if is_goal else random.uniform(space.lower, space.upper)
            distances = space.distance(states, target)
            nearest = int(distances.argmin())
            share = step / max(distances[nearest], step)
            state = states[nearest] + share * (target - states[nearest])
            if self.checker.path_free([states[nearest], state]):
                states = np.vstack([states, state])
                parents.append(nearest)

        context.count("states", len(states))
        path, node = [goal], len(states) - 1
        while node >= 0:
            path.append(states[node])
            node = parents[node]
        return np.array(path[::-1])
