"""Prints the processor seconds in which scikit-image expands a whole field from its centre.

Usage: mcp_geometric.py COSTS SIDE, where COSTS holds a square of 32-bit floats.
"""

import sys
import time

import numpy
from skimage.graph import MCP_Geometric

side = int(sys.argv[2])
costs = numpy.fromfile(sys.argv[1], dtype=numpy.float32).reshape(side, side).astype(float)
search = MCP_Geometric(costs)
start = time.thread_time()
search.find_costs([(side // 2, side // 2)])
print(time.thread_time() - start)
