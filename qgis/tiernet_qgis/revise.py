"""The algorithm that revises a plan from what is drawn on the map."""

from pathlib import Path
from typing import Any, ClassVar

from qgis.core import QgsProcessingParameterFile

from .parameters import AREAS, LINES, POINTS, advanced, amount, layer
from .plan import PlanAlgorithm, Values
from .program import PlanError


class ReviseAlgorithm(PlanAlgorithm):
    edits: ClassVar[dict[str, str | None]] = {
        "VETO_FACILITIES": "forbid",
        "VETO_STREETS": "forbid",
        "KEEP_FACILITIES": "keep",
        "MOVE_FACILITIES": "move",
        "EDITS": None,
    }

    def name(self) -> str:
        return "revise"

    def displayName(self) -> str:
        return "Revise a plan"

    def shortHelpString(self) -> str:
        return (
            "Starts from an earlier plan, takes the vetoes and facilities that you have drawn or selected, "
            "and shows what changes. Scratch layers without attributes will do.\nGive the same layers, "
            "preset, rules, budget and protection as for the earlier plan, and another folder."
        )

    def initAlgorithm(self, config: Values | None = None) -> None:
        for parameter in [
            QgsProcessingParameterFile(
                "START", "The earlier plan's design.json", fileFilter="Designs (*.json)"
            ),
            layer("VETO_FACILITIES", "No facilities at these points or in these areas", POINTS, AREAS),
            amount("FORBID_RADIUS", "Nor within this many metres of such a point"),
            layer("VETO_STREETS", "No links along these lines", LINES),
            layer("KEEP_FACILITIES", "Facilities at these points", POINTS),
            layer("MOVE_FACILITIES", "Move facilities along these lines", LINES),
            amount("CHANGE_WITHIN", "Change nothing further from an edit than this many metres"),
            *advanced(
                layer("EDITS", "Edits with an attribute action", POINTS, LINES, AREAS),
                layer("CHANGE_AREA", "Change nothing outside these areas", AREAS),
                amount("CHANGE_COST", "Charge for each facility that is added, moved or removed"),
            ),
        ]:
            self.addParameter(parameter)
        super().initAlgorithm(config)

    def check_folder(self, folder: Path, parameters: Values, context: Any) -> None:
        if Path(self.parameterAsFile(parameters, "START", context)).resolve().parent == folder:
            raise PlanError("A revision needs another folder than the plan that it starts from.")
        super().check_folder(folder, parameters, context)
