"""A project with an owner, an editor and a viewer, and someone outside it. Runs wait until a test calls `work`."""

import pytest
from django.core.cache import cache

from analysis.simulation import simulate_survey
from surveys.access import Access
from surveys.actions.projects import create_project
from surveys.models import Membership, Role
from tests.surveys.factories import analysed, make_user, signed_in


@pytest.fixture(autouse=True)
def _clean_slate(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    cache.clear()


@pytest.fixture
def access():
    """The owner's."""
    user = make_user("owner")
    return Access(create_project(user, "Field project"), Role.OWNER, user)


@pytest.fixture
def project(access):
    return access.project


def member(project, role):
    user = make_user(role.label.lower())
    Membership.objects.create(project=project, user=user, role=role)
    return signed_in(user)


@pytest.fixture
def owner(access):
    return signed_in(access.user)


@pytest.fixture
def editor(project):
    return member(project, Role.EDITOR)


@pytest.fixture
def viewer(project):
    return member(project, Role.VIEWER)


@pytest.fixture
def outsider():
    user = make_user("outsider")
    create_project(user, "Another project")
    return signed_in(user)


@pytest.fixture
def survey(access):
    """A small simulated survey, analysed."""
    return analysed(access, simulate_survey(10, 12), name="Baseline")
