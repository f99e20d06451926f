"""The library: from a file of children to results and reports. It imports no web framework.

The names in `__all__` are public and will stay. They load on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from analysis.errors import InputError
    from analysis.intake import read_children
    from analysis.intake.mapping import Mapping
    from analysis.report.audience import SHARED, TEAM
    from analysis.report.pdf import report_pdf
    from analysis.survey.analyse import analyse_survey
    from analysis.survey.options import SurveyOptions

__all__ = ["SHARED", "TEAM", "InputError", "Mapping", "SurveyOptions", "analyse_survey", "read_children", "report_pdf"]

_MODULES = {
    "SHARED": "report.audience",
    "TEAM": "report.audience",
    "InputError": "errors",
    "Mapping": "intake.mapping",
    "SurveyOptions": "survey.options",
    "analyse_survey": "survey.analyse",
    "read_children": "intake",
    "report_pdf": "report.pdf",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
