"""Making an API token."""

from django import forms


class TokenForm(forms.Form):
    name = forms.CharField(label="What will use it?", max_length=100)
