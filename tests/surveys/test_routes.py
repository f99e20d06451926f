"""Every route, as everyone who might ask for it. A route that RULES does not name fails."""

import re
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from analysis.screening.own import screening_template
from surveys.actions.sharing import invite, publish_dashboard
from surveys.models import Invitation, Membership, Role
from tests.surveys.factories import own_reference

# Each may do all that those before it may. An outsider is signed in, but in no project of ours.
PEOPLE = ("anonymous", "public link", "outsider", "viewer", "editor", "owner")
ANYONE, SIGNED_IN, VIEWER, EDITOR, OWNER = "anonymous", "outsider", "viewer", "editor", "owner"
SECRET = "whoever has the secret in the address"

RULES = {
    "healthz": ANYONE,
    "sign_in": ANYONE,
    "reset_password": ANYONE,
    "choose_password": ANYONE,  # it shows a form only for a good token: see test_accounts
    "first_account": SECRET,
    "invitation": SECRET,
    "public_dashboard": SECRET,
    "public_file": SECRET,
    "sign_out": SIGNED_IN,
    "change_password": SIGNED_IN,
    "projects": SIGNED_IN,
    "new_project": SIGNED_IN,
    "template": SIGNED_IN,
    "calculators": SIGNED_IN,
    "correction_calculator": SIGNED_IN,
    "explainer": SIGNED_IN,
    "referral_table": SIGNED_IN,
    "reference_template": SIGNED_IN,
    "dashboard": VIEWER,
    "dashboard_file": VIEWER,
    "jobs": VIEWER,
    "analysis": VIEWER,
    "chapter": VIEWER,
    "progress": VIEWER,
    "downloads": VIEWER,
    "download": VIEWER,  # which files a viewer gets: see test_sharing
    "upload": EDITOR,
    "compare": EDITOR,
    "error_rates": EDITOR,
    "correct": EDITOR,
    "activity": EDITOR,
    "children": EDITOR,
    "mapping": EDITOR,
    "options": EDITOR,
    "run_again": EDITOR,
    "details": EDITOR,
    "delete_analysis": EDITOR,
    "references": EDITOR,
    "reference": EDITOR,
    "reference_file": EDITOR,
    "delete_reference": EDITOR,
    "project_settings": OWNER,
    "delete_project": OWNER,
    "sharing": OWNER,
    "member": OWNER,
    "withdraw_invitation": OWNER,
    "revoke_link": OWNER,
}


def routes(patterns, prefix="", namespace=""):
    """Each route's name, with the names of its arguments."""
    for pattern in patterns:
        path = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, path, f"{pattern.namespace}:" if pattern.namespace else namespace)
        else:
            yield f"{namespace}{pattern.name or path}", re.findall(r"<(?:\w+:)?(\w+)>", path)


@pytest.fixture
def world(access, survey, owner, editor, viewer, outsider):
    link, invitation = publish_dashboard(access, 0, ""), invite(access, access.user, Role.VIEWER, "")
    with_link = Client()
    assert with_link.get(link.get_absolute_url()).status_code == 200
    return SimpleNamespace(
        clients=dict(zip(PEOPLE, [Client(), with_link, outsider, viewer, editor, owner], strict=True)),
        secrets={"public_dashboard": link.token, "public_file": link.token, "invitation": invitation},
        arguments={
            "project": access.project.pk,
            "analysis": survey.pk,
            "membership": Membership.objects.get(role=Role.VIEWER).pk,
            "invitation": Invitation.objects.get().pk,
            "link": link.pk,
            "reference": own_reference(access, screening_template(), "Short stature").pk,
            "part": "original",
            "form": "screening",
            "slug": "summary",
            "name": "results.csv",
            "suffix": "csv",
            "kind": "survey",
            "token": "not-the-secret",
            "uidb64": "MQ",
        },
    )


def outcome(client, path):
    """How GET and POST are met. Whatever they do is undone."""
    found = set()
    for method in ("get", "post"):
        cookies = type(client.cookies)(client.cookies)
        with transaction.atomic():
            response = getattr(client, method)(path)
            response.getvalue()
            transaction.set_rollback(True)
        client.cookies = cookies
        to_sign_in = response.get("Location", "").startswith(reverse("sign_in") + "?next=")
        names = {401: "sign in", 403: "forbidden", 404: "not found", 405: "wrong method", 500: "broken"}
        found.add("sign in" if to_sign_in else names.get(response.status_code, "allowed"))
    return found - {"wrong method"}


def expected(rule, person):
    if PEOPLE.index(person) >= PEOPLE.index(rule):
        return "allowed"
    return {"anonymous": "sign in", "public link": "sign in", "outsider": "not found"}.get(person, "forbidden")


def test_every_route_follows_its_stated_rule(world):
    found = dict(routes(get_resolver().url_patterns))
    assert found.keys() == RULES.keys()
    wrong = []
    for name, parameters in found.items():
        arguments = {parameter: world.arguments[parameter] for parameter in parameters}
        for person, client in world.clients.items():
            cases = [(arguments, "not found" if RULES[name] == SECRET else expected(RULES[name], person))]
            if name in world.secrets:
                cases.append((arguments | {"token": world.secrets[name]}, "allowed"))
            for given, wanted in cases:
                if (got := outcome(client, reverse(name, kwargs=given))) != {wanted}:
                    wrong.append(f"{name} as {person}: {got}, not {wanted}")
    assert wrong == []
