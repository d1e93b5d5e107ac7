"""Tiernet designs tiered networks at least cost, and proves how close to the best a design is."""

from tiernet._core import VERSION, InputError
from tiernet._design import Design
from tiernet._plan import Plan
from tiernet._planner import Planner, plan
from tiernet._problem import Problem, read
from tiernet._solving import certify, check, read_design, solve, solve_many, verify
from tiernet._steiner import steiner_tree

__version__ = VERSION
del VERSION

__all__ = [
    "Design",
    "InputError",
    "Plan",
    "Planner",
    "Problem",
    "certify",
    "check",
    "plan",
    "read",
    "read_design",
    "solve",
    "solve_many",
    "steiner_tree",
    "verify",
]
