"""The algorithms' parameters. Each is named after the program's flag."""

from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

POINTS = QgsProcessing.TypeVectorPoint
LINES = QgsProcessing.TypeVectorLine
AREAS = QgsProcessing.TypeVectorPolygon


def layer(name: str, label: str, *types: Any, optional: bool = True) -> Any:
    return QgsProcessingParameterFeatureSource(name, label, list(types), optional=optional)


def amount(name: str, label: str, default: float | None = None) -> Any:
    kind = QgsProcessingParameterNumber.Double
    return QgsProcessingParameterNumber(name, label, kind, default, optional=default is None, minValue=0)


def count(name: str, label: str, least: int) -> Any:
    kind = QgsProcessingParameterNumber.Integer
    return QgsProcessingParameterNumber(name, label, kind, optional=True, minValue=least)


def advanced(*parameters: Any) -> tuple[Any, ...]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.FlagAdvanced)
    return parameters


def of_a_plan() -> list[Any]:
    presets = ["fibre", "power", "heat"]
    return [
        layer("STREETS", "Streets (without them, straight lines)", LINES),
        layer("CUSTOMERS", "Customers", POINTS, AREAS, optional=False),
        layer("SOURCE", "Sources", POINTS, LINES, AREAS, optional=False),
        QgsProcessingParameterEnum("PRESET", "Preset", presets, defaultValue="fibre", usesStaticStrings=True),
        QgsProcessingParameterFile(
            "RULES", "Rules, in place of the preset's values", optional=True, fileFilter="Rules (*.toml)"
        ),
        amount("BUDGET", "Budget"),
        amount("MAX_CUT_LOAD", "Protection: the most load that one cut may lose"),
        amount("TIME_LIMIT", "Time limit of the search, in seconds", 60),
        QgsProcessingParameterString("NAME", "Name of the plan", optional=True),
        *advanced(
            layer("SITES", "The only places for new facilities", POINTS, AREAS),
            layer("EXISTING_FACILITIES", "Existing facilities", POINTS, AREAS),
            layer("EXISTING_DUCTS", "Existing ducts", LINES),
            layer("EXISTING_CABLES", "Existing cables or pipes", LINES),
            layer("NO_GO", "No-go areas", AREAS),
            layer("BARRIERS", "Barriers", LINES, AREAS),
            amount("COVERAGE", "Least share of the load to serve, from 0 to 1"),
            count("CURVE", "Points of the coverage curve", 2),
            QgsProcessingParameterString("PHASES", "Yearly budgets, with commas between them", optional=True),
            amount("GAP", "Stop at this gap (0.01 is 1%)"),
            count("THREADS", "Threads", 1),
            count("SEED", "Seed", 0),
        ),
        QgsProcessingParameterBoolean("LOAD_LAYERS", "Load the plan's layers", True),
        QgsProcessingParameterFolderDestination("OUTPUT", "Folder for the plan"),
    ]
