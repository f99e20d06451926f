"""The list of calculators, which need no file."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def calculators(request: HttpRequest) -> HttpResponse:
    return render(request, "calculators.html")
