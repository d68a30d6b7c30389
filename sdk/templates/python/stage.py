"""A stage that drops the states which a straight motion can pass by."""

import numpy as np

import vernier


class Skip(vernier.Stage):
    """Goes straight to the farthest state in sight"""

    name = "@NAME@"
    reach = vernier.Parameter(50, "How many states to look ahead", at_least=1)

    def improve(self, path: vernier.Array, context: vernier.Context) -> vernier.Array:
        kept = [0]
        while kept[-1] < len(path) - 1 and not context.stopped:
            here = kept[-1]
            ahead = path[here + 1:here + 1 + self.reach]
            in_sight = self.checker.motions_free(np.broadcast_to(path[here], ahead.shape), ahead)
            kept.append(here + 1 + int(np.flatnonzero(in_sight).max(initial=0)))
        return np.vstack([path[kept], path[kept[-1] + 1:]])
