"""The demo project. All of its data are simulated."""

from django.contrib.auth.models import User
from django.db import transaction

from surveys.access import Access
from surveys.demo.comparisons import add_comparison
from surveys.demo.mortality import add_feeding_centres
from surveys.demo.screening import add_screening
from surveys.demo.surveys import add_surveys
from surveys.models import Membership, Project, Role


@transaction.atomic
def add_demo_project() -> Project:
    """It belongs to the first account, now or when that is made."""
    project = Project.objects.create(name="Demo project (simulated)", simulated=True)
    if first := User.objects.order_by("pk").first():
        Membership.objects.create(project=project, user=first, role=Role.OWNER)
    access = Access(project, Role.OWNER)
    add_comparison(access, add_surveys(access))
    add_feeding_centres(access)
    add_screening(access)
    return project
