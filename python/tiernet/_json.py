"""Python values as the JSON text that the library reads."""

import json
import math
from collections.abc import Mapping, Set
from typing import Any

from tiernet._core import InputError


def dumps(fields: object) -> str:
    """NumPy's values count as plain ones, and infinity as null: not allowed, or no limit."""
    try:
        return json.dumps(fields, allow_nan=False)
    except (TypeError, ValueError):
        return json.dumps(_plain(fields, ""))


def _plain(value: Any, place: str) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item, f"{place}.{key}".lstrip(".")) for key, item in value.items()}
    if isinstance(value, list | tuple | range | Set):
        return [_plain(item, f"{place}[{index}]") for index, item in enumerate(value)]
    if isinstance(value, float) and not math.isfinite(value):
        if value > 0:
            return None
        raise InputError(f"{place} is {value}, but must be a finite number")
    if value is None or isinstance(value, str | int | float):
        return value
    raise InputError(f"{place} is of type {type(value).__name__}, but must be a number, text, list or dict")
