"""Errors that the library and the program report as data."""

import json
from collections.abc import Mapping
from typing import Any

from tiernet._core import InputError


def from_note(note: Mapping[str, Any]) -> Exception:
    """An InputError with the note's fields as attributes, unless the fault is not the input's."""
    if note["kind"] == "failure":
        return RuntimeError(note["message"])
    error = InputError(note["message"])
    vars(error).update({name: value for name, value in note.items() if name != "message"})
    return error


def from_json(text: bytes) -> Exception:
    """The compiled module calls this for each InputError that it raises."""
    return from_note(json.loads(text.decode(errors="replace")))
