"""The nutrition survey."""

from typing import Any

from django import forms

from analysis.errors import InputError
from analysis.findings import Findings
from analysis.survey.analyse import analyse_survey
from analysis.survey.options import SurveyOptions, parse_ages
from analysis.survey.workbook import survey_workbook
from surveys.forms.columns import ColumnsField
from surveys.forms.options import OptionsForm
from surveys.jobs.job import Job
from surveys.kinds.kind import Kind

MOST_GROUPINGS = 6


class SurveyForm(OptionsForm):
    by = ColumnsField(
        label="Also give results by",
        required=False,
        most=MOST_GROUPINGS,
        help_text="Columns such as district or camp. Results by sex and age are always given.",
    )
    flags = forms.ChoiceField(
        label="Leave out extreme scores by",
        widget=forms.RadioSelect,
        initial="who",
        choices=[
            ("who", "WHO flags: scores that are hardly possible in a living child"),
            ("smart", "SMART flags: scores more than 3 z-units from the survey's mean"),
            ("none", "No flags: keep every score"),
        ],
    )
    ages = forms.CharField(
        label="Ages in months",
        required=False,
        help_text="Such as 6-59. Left empty, it is 0-59, or 60-228 where most of the children are older.",
    )
    completed_months = forms.BooleanField(
        label="Ages are completed months: add half a month",
        required=False,
        help_text="WHO's software uses whole months as they are given.",
    )
    options_type = SurveyOptions

    def prepare(self) -> None:
        self.offer_columns("by")

    def initial_from(self, options: SurveyOptions) -> dict[str, Any]:
        ages = "{}-{}".format(*options.ages) if options.ages else ""
        return {"by": options.by, "flags": options.flags, "ages": ages, "completed_months": options.completed_months}

    def clean_ages(self) -> tuple[int, int] | None:
        try:
            return parse_ages(self.cleaned_data["ages"]) if self.cleaned_data["ages"] else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def options(self) -> SurveyOptions:
        return SurveyOptions(**{name: self.cleaned_data[name] for name in SurveyOptions.__struct_fields__})


def analyse(job: Job) -> Findings:
    options = job.options(SurveyOptions)
    children = job.children("survey", options.by)
    return analyse_survey(children, options, job.reference(), seed=job.seed, progress=job.progress)


SURVEY = Kind(
    name="survey",
    label="Survey",
    plural="Surveys",
    purpose="A row for each child, with sex, age, and weight, height or MUAC. Gives prevalence and data quality.",
    options=SurveyOptions,
    form=SurveyForm,
    analyse=analyse,
    file="survey",
    workbook=survey_workbook,
    next_steps=(("Compare", "compare"), ("Estimate error rates", "error_rates")),
)
