"""Tiernet designs tiered networks at least cost, and proves how close to the best a design is."""

from tiernet._core import VERSION, InputError
from tiernet._design import Design
from tiernet._plan import Plan, plan
from tiernet._problem import Problem, read
from tiernet._solving import check, solve, solve_many
from tiernet._steiner import steiner_tree

__version__ = VERSION
del VERSION

__all__ = [
    "Design",
    "InputError",
    "Plan",
    "Problem",
    "check",
    "plan",
    "read",
    "solve",
    "solve_many",
    "steiner_tree",
]
