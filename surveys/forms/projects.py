"""Projects, and sharing them."""

from django import forms

from surveys.models import Role
from surveys.models.projects import LONGEST_NAME

LIFETIMES = [(7, "A week"), (30, "A month"), (90, "Three months"), (365, "A year"), (0, "Until it is revoked")]


class ProjectForm(forms.Form):
    name = forms.CharField(max_length=LONGEST_NAME, widget=forms.TextInput({"autofocus": True}))
    description = forms.CharField(max_length=500, required=False, help_text="Shown at the top of the dashboard.")


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=lambda value: Role(int(value)))


class InvitationForm(RoleForm):
    note = forms.CharField(label="Whom is it for?", max_length=LONGEST_NAME, required=False)


class PublicLinkForm(forms.Form):
    days = forms.TypedChoiceField(label="It works for", choices=LIFETIMES, coerce=int, initial=30)
    note = forms.CharField(label="Who will get it?", max_length=LONGEST_NAME, required=False)
