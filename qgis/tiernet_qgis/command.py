"""Turns the algorithms' values into the program's arguments."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from .program import PlanError

# The program takes these with a solve, and all others when it prepares the town.
_OF_THE_SOLVE = {
    "time-limit",
    "gap",
    "threads",
    "seed",
    "curve",
    "phases",
    "start",
    "edits",
    "forbid-radius",
    "change-within",
    "change-area",
    "change-cost",
}


@dataclass
class Command:
    town: list[str] = field(default_factory=list)
    solve: list[str] = field(default_factory=list)


def flag_of(parameter: str) -> str:
    return parameter.lower().replace("_", "-")


def command_of(values: Iterable[tuple[str, object]]) -> Command:
    """Takes flags with their values, and leaves out those that are not set. 0 is a value."""
    command = Command()
    for flag, value in values:
        if value is not None and value != "":
            # Joined to its flag, a text that starts with a dash cannot pass for another flag.
            argument = f"--{flag}={value}"
            if "\0" in argument:
                raise PlanError(f"The {flag} holds a zero byte.")
            (command.solve if flag in _OF_THE_SOLVE else command.town).append(argument)
    return command
