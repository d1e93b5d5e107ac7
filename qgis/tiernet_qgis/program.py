"""Finds the installed program, and reports its errors."""

import os
import re
import shutil
from pathlib import Path

_SETTING = "Settings > Options > Processing > Providers > Tiernet"
HOW_TO_GET_IT = (
    "The plug-in needs the program tiernet, which runs on Linux. Install Tiernet's Python or Debian package, "
    "or run scripts/demo in its source folder to build it as build/tiernet; docs/install.md there has the "
    f"steps. If it is then not on the PATH, give its path under {_SETTING}."
)
# QGIS sets these for its own Python, GDAL and PROJ, which need not be the program's.
_OF_QGIS = {"PYTHONHOME", "PYTHONPATH", "GDAL_DATA", "GDAL_DRIVER_PATH", "PROJ_DATA", "PROJ_LIB"}


class PlanError(Exception):
    """A run that gave no plan. `file` and `feature` are those of docs/errors.md."""

    def __init__(self, message: str, file: str | None = None, feature: int | None = None) -> None:
        super().__init__(message)
        self.file, self.feature = file, feature


def find_program(setting: str) -> str:
    if setting:
        found = shutil.which(os.path.expanduser(setting))
        fault = f"The setting names {setting}, which is not a program."
    else:
        # A desktop's menu often starts QGIS without the folder that pip installs to.
        found = shutil.which("tiernet") or shutil.which("tiernet", path=Path.home() / ".local/bin")
        fault = "Tiernet was not found."
    if found is None:
        raise PlanError(f"{fault} {HOW_TO_GET_IT}")
    return found


def refuse_if_too_old(program: str, complaint: str) -> None:
    """The plug-in passes only flags of its own release, so a program that lacks one is older."""
    if re.search(r"arguments? (was|were) not expected", complaint):
        raise PlanError(
            f"{program} is older than this plug-in. Install the Tiernet that the plug-in came with, or give "
            f"its path under {_SETTING}.\n{complaint}"
        )


def environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in _OF_QGIS}
