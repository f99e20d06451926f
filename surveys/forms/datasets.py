"""Uploading a file, and describing an analysis."""

from django import forms
from django.core.files.uploadedfile import TemporaryUploadedFile
from django.http import QueryDict

from analysis.intake import MAX_BYTES
from surveys.kinds import KINDS
from surveys.models import Analysis
from surveys.models.projects import LONGEST_NAME

TOO_LARGE = f"The file is larger than the limit of {MAX_BYTES // 10**6} MB."


class TableField(forms.FileField):
    """A file of any format that the readers know. The page checks its size before sending it."""

    widget = forms.FileInput(attrs={"data-most-bytes": MAX_BYTES, "data-too-large": TOO_LARGE, "class": "drop"})
    default_error_messages = {"empty": "The file is empty.", "required": "Choose a file."}

    def validate(self, value: TemporaryUploadedFile) -> None:
        super().validate(value)
        if value and (value.size or 0) > MAX_BYTES:
            raise forms.ValidationError(TOO_LARGE)


class DetailsForm(forms.Form):
    name = forms.CharField(max_length=LONGEST_NAME)
    area = forms.CharField(
        max_length=LONGEST_NAME, required=False, help_text="The dashboard joins the surveys of one area into a trend."
    )
    held_on = forms.DateField(
        label="Date of the survey",
        required=False,
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        help_text="Left empty, it is the last date of visit in the file, if there is one.",
    )

    def __init__(self, data: QueryDict | None, *, analysis: Analysis) -> None:
        super().__init__(data, initial={name: getattr(analysis, name) for name in self.base_fields})
        if analysis.kind != "survey":
            del self.fields["area"], self.fields["held_on"]


class UploadForm(forms.Form):
    file = TableField(
        label="File",
        help_text="CSV, Excel, OpenDocument, Stata, SPSS or ENA, just as it is. Drop it here, or choose it.",
    )
    kind = forms.ChoiceField(
        label="What is in it?",
        widget=forms.RadioSelect,
        initial="survey",
        choices=[(kind.name, f"{kind.label}. {kind.purpose}") for kind in KINDS.values() if kind.file],
    )
