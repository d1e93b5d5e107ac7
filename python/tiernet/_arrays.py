"""Checks the shapes of NumPy input and hands it to the library. The library checks the values."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tiernet import _core
from tiernet._core import InputError

_MOST_NODES = 2**31 - 1


def _numbers(name: str, values: ArrayLike) -> NDArray[np.float64]:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None


def _indices(name: str, values: ArrayLike, count: int) -> NDArray[np.float64]:
    if getattr(values, "dtype", None) == np.bool_:
        raise InputError(f"{name} must hold indices, not a mask; numpy.flatnonzero converts one")
    array = _numbers(name, values)
    wrong = (array < 0) | (array >= count) | (array != np.floor(array))
    if wrong.any():
        raise InputError(
            f"{name} holds {array[wrong][0]:g}, but must hold whole numbers from 0 to {count - 1}"
        )
    return array


def _shaped(name: str, values: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.float64]:
    array = _numbers(name, values)
    if shape[1:] == (1,) and array.ndim == 1:
        array = array[:, np.newaxis]
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise InputError(f"{name} has the shape {array.shape}, but needs {shape}") from None


def build_tree(
    given: dict[str, Any], levels: Sequence[str] | None, node_count: int | None, strict_tree: bool
) -> _core.Problem:
    """`given` holds the array arguments of `Problem.from_arrays`, by name."""
    if node_count is not None and not 0 < node_count <= _MOST_NODES:
        raise InputError(f"node_count is {node_count}, but must be from 1 to {_MOST_NODES}")
    arrays = {
        name: _indices(name, given[name], node_count or _MOST_NODES)
        for name in ("edges", "roots", "customers")
    }
    edges = arrays["edges"]
    if edges.size and edges.shape[1:] != (2,):
        raise InputError(f"edges has the shape {edges.shape}, but needs one row of two nodes per edge")
    node_count = node_count or 1 + max(int(array.max(initial=0)) for array in arrays.values())

    cost = _numbers("cost", given["cost"])
    if levels is None:
        levels = [str(level) for level in range(cost.shape[1] if cost.ndim == 2 else 1)]
    if not levels or isinstance(levels, str):
        raise InputError("levels must be a list of one name or more")
    per_edge, per_customer, steps = (edges.size // 2,), (arrays["customers"].size,), len(levels) - 1
    if steps and cost.ndim < 2:
        raise InputError(f"cost has the shape {cost.shape}, but needs one column per level")
    level = steps if given["level"] is None else _indices("level", given["level"], len(levels))
    values = given | {"cost": cost, "level": level}
    shapes = {
        "cost": (*per_edge, len(levels)),
        **dict.fromkeys(("oneway", "length", "trench_cost", "reliable"), per_edge),
        **dict.fromkeys(("budget", "min_served_load", "max_cut_load"), (1,)),
        **dict.fromkeys(("level", "prize", "load"), per_customer),
        "xy": (node_count, 2),
        "facility_cost": (node_count, steps),
        "facility_capacity": (steps,),
        "reach": (len(levels),),
    }
    arrays |= {
        name: _shaped(name, values[name], shape) for name, shape in shapes.items() if values[name] is not None
    }
    contiguous = {name: np.ascontiguousarray(array) for name, array in arrays.items()}
    return _core.tree_from_arrays(list(levels), node_count, strict_tree, contiguous)
