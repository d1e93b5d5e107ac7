"""The algorithm that plans a network."""

import tempfile
from pathlib import Path
from typing import Any, ClassVar

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputHtml,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterNumber,
)

from . import project
from .command import command_of, flag_of
from .inputs import Input
from .log import Log
from .parameters import of_a_plan
from .program import PlanError, find_program
from .session import run_plan

PROGRAM_SETTING = "TIERNET_PROGRAM"
_OUTPUT_LAYERS = ("links", "facilities", "trenches")
Values = dict[str, Any]


class PlanAlgorithm(QgsProcessingAlgorithm):
    edits: ClassVar[dict[str, str | None]] = {}
    """The parameters that are layers of edits, with the action that their features take."""

    def name(self) -> str:
        return "plan"

    def displayName(self) -> str:
        return "Plan a network"

    def shortHelpString(self) -> str:
        return (
            "Chooses the routes, sites and sizes of a fibre, power or heat network. Selections and unsaved "
            "layers are used as they are.\nThe presets' prices are examples; a rules file puts in your own.\n"
            "Cancel ends the search and keeps the best design so far."
        )

    def createInstance(self) -> "PlanAlgorithm":
        return type(self)()

    def initAlgorithm(self, config: Values | None = None) -> None:
        for parameter in of_a_plan():
            self.addParameter(parameter)
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))
        self.addOutput(QgsProcessingOutputString("STATUS", "Status"))
        self.addOutput(QgsProcessingOutputNumber("BUILD_COST", "Build cost"))
        self.addOutput(QgsProcessingOutputNumber("SERVED", "Customers served"))
        for name in _OUTPUT_LAYERS:
            self.addOutput(QgsProcessingOutputVectorLayer(name.upper(), name.capitalize()))

    def prepareAlgorithm(self, parameters: Values, context: Any, feedback: Any) -> bool:
        """Runs on the main thread, so all that looks at the project is done here."""
        self._project = context.project()
        self._folder = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).resolve()
        self._is_open = bool(self._project) and project.has_open(self._project, self._folder)
        self._inputs: list[Input] = []
        for definition in self.parameterDefinitions():
            if definition.type() == "source" and parameters.get(definition.name()):
                self._inputs.append(self._input(definition.name(), parameters, context))
        return True

    def processAlgorithm(self, parameters: Values, context: Any, feedback: Any) -> Values:
        try:
            self.check_folder(self._folder, parameters, context)
            design = self._plan(parameters, context, feedback)
        except PlanError as error:
            raise QgsProcessingException(self._shown(str(error)) + self._select(error)) from None
        feedback.setProgress(100)
        if feedback.isCanceled():
            feedback.pushWarning(
                f"The search was cancelled. Its best design is kept in {self._folder}, "
                "although QGIS reports every cancelled run as failed."
            )
        if self._project and self.parameterAsBoolean(parameters, "LOAD_LAYERS", context):
            title = self.parameterAsString(parameters, "NAME", context) or f"Tiernet {self.name()}"
            project.load_plan(self._project, self._folder, title)
        return {
            "OUTPUT": str(self._folder),
            "REPORT": str(self._folder / "report.html"),
            "STATUS": design["status"],
            "BUILD_COST": design["build_cost"],
            "SERVED": design["served"],
            **{name.upper(): f"{self._folder / project.NETWORK}|layername={name}" for name in _OUTPUT_LAYERS},
        }

    def check_folder(self, folder: Path, parameters: Values, context: Any) -> None:
        # QGIS would go on using the old file's journal with the new file.
        if self._is_open:
            raise PlanError(f"The plan in {folder} is open. Remove its layers, or choose another folder.")

    def _plan(self, parameters: Values, context: Any, feedback: Any) -> Any:
        program = find_program(ProcessingConfig.getSetting(PROGRAM_SETTING) or "")
        values = [
            (flag_of(definition.name()), self._value(definition, parameters, context))
            for definition in self.parameterDefinitions()
        ]
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise PlanError(f"{self._folder} cannot be made: {error.strerror}") from None
        with tempfile.TemporaryDirectory(prefix="tiernet-") as scratch:
            feedback.setProgressText("Preparing the town")
            for index, layer in enumerate(self._inputs):
                path = Path(scratch, f"layer-{index}.gpkg")
                if layer.write(path, context.transformContext(), feedback) > 0 or layer.flag != "edits":
                    values.append((layer.flag, path))
                else:
                    feedback.pushWarning(f"{layer.name} has no features, so it asks for no change.")
            log = Log(feedback, self.parameterAsDouble(parameters, "TIME_LIMIT", context), self._shown)
            return run_plan(program, command_of(values), Path(scratch), self._folder, log)

    def _input(self, name: str, parameters: Values, context: Any) -> Input:
        source = self.parameterAsSource(parameters, name, context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, name))
        value = parameters[name]
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        layer = self.parameterAsVectorLayer({name: value}, name, context)
        flag = "edits" if name in self.edits else flag_of(name)
        is_open = layer and self._project and self._project.mapLayer(layer.id())
        return Input(flag, source, layer.id() if is_open else None, self.edits.get(name))

    def _value(self, definition: Any, parameters: Values, context: Any) -> object:
        name, kind = definition.name(), definition.type()
        if kind not in ("number", "string", "file", "enum"):
            return None
        if kind == "enum":
            return self.parameterAsEnumString(parameters, name, context)
        text = self.parameterAsString(parameters, name, context)
        if kind != "number" or not text:
            return text
        if definition.dataType() == QgsProcessingParameterNumber.Integer:
            return self.parameterAsInt(parameters, name, context)
        return self.parameterAsDouble(parameters, name, context)

    def _shown(self, text: str) -> str:
        """The text with the layers' names in place of their copies' paths."""
        for layer in self._inputs:
            if layer.path:
                text = text.replace(str(layer.path), layer.name)
        return text

    def _select(self, error: PlanError) -> str:
        """Selects the feature at fault, if it is in the project, and then says so."""
        for layer in self._inputs:
            feature = layer.feature_id(error.feature) if str(layer.path) == error.file else None
            if feature is not None and layer.layer_id:
                project.select_feature(self._project, layer.layer_id, feature)
                return "\nThe feature is now selected."
        return ""
