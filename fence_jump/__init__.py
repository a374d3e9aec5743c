"""Search a circle for a treasure, jumping over a fence that is known to hold none."""

from fence_jump.api import Plan, Result, plan, run, worst_case
from fence_jump.errors import InputError

__version__ = "0.1.0"
__all__ = ["InputError", "Plan", "Result", "plan", "run", "worst_case"]
