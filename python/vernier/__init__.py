"""Path and motion planning on maps, arrays and 3-D scenes, and plugins in Python."""

import atexit
import os

from . import _core
from ._catalogue import ParameterInfo, PluginInfo, plugins
from ._core import Arm, Checker, Context, GoalSet
from ._errors import Error, InputError, PluginError, VernierWarning
from ._grid import Grid
from ._navigation import Navigation
from ._pipeline import Pipeline, Simulation
from ._plugin import GoalSetPlanner, Parameter, Planner, Searcher, Stage
from ._result import LinkPose, Report, Result, StageResult, StepResult, Stretch
from ._space import Array, NearPairs, Space, Steering

__all__ = [
    "Arm", "Array", "Checker", "Context", "Error", "GoalSet", "GoalSetPlanner", "Grid",
    "InputError", "LinkPose", "Navigation", "NearPairs", "Parameter", "ParameterInfo", "Pipeline",
    "Planner", "PluginError", "PluginInfo", "Report", "Result", "Searcher", "Simulation", "Space",
    "Stage", "StageResult", "Steering", "StepResult", "Stretch", "VernierWarning", "plugins",
]
__version__ = _core.version

# Tracebacks and pickles should give the public names.
for _public in (Error, InputError, PluginError, VernierWarning, Grid):
    _public.__module__ = __name__

atexit.register(_core.close)
os.register_at_fork(after_in_child=_core.forget_threads)
