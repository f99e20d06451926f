"""Accounts. The first is made through a link that the server prints; the rest through invitations."""

import hashlib
import secrets

from django.contrib.auth.models import User
from django.db import transaction
from django.http import Http404
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from surveys.models import Membership, Project, Role


def new_token() -> str:
    return secrets.token_urlsafe(32)


def digest(token: str) -> str:
    """Tokens are long and random, so a fast hash is enough to make a stolen database useless."""
    return hashlib.sha256(token.encode()).hexdigest()


def _first_account_token() -> str:
    return salted_hmac("first account", "", algorithm="sha256").hexdigest()[:32]


def first_account_path() -> str:
    """Empty once there is an account."""
    return "" if User.objects.exists() else reverse("first_account", args=[_first_account_token()])


def check_first_account_token(token: str) -> None:
    if not constant_time_compare(token, _first_account_token()) or User.objects.exists():
        raise Http404


def create_account(name: str, email: str, password: str) -> User:
    return User.objects.create_user(email.lower(), email, password, first_name=name)


@transaction.atomic
def create_first_account(token: str, name: str, email: str, password: str) -> User:
    """It becomes the owner of the demo project, if there is one."""
    check_first_account_token(token)
    user = create_account(name, email, password)
    for project in Project.objects.filter(simulated=True):
        Membership.objects.create(project=project, user=user, role=Role.OWNER)
    return user
