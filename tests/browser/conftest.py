"""Chromium on a real server. With DATABASE_URL set, that is PostgreSQL, Redis and a separate worker."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from scripts.installation import Installation
from scripts.visitor import CHROMIUM, Visitor, launch
from tests.needs import need


@pytest.fixture(scope="module")
def chromium():
    """Not for the whole session: Django refuses to use its database while Playwright's event loop runs."""
    need(CHROMIUM, "Chromium is not on the PATH, and CHROMIUM does not name it")
    with sync_playwright() as playwright:
        browser = launch(playwright)
        yield browser
        browser.close()


@pytest.fixture(scope="module")
def server(chromium, request, tmp_path_factory):
    """A new installation for each module. One that sets `DEMO = True` gets the demo project."""
    postgres = os.environ.get("DATABASE_URL", "")
    need(not postgres or shutil.which("redis-server"), "redis-server is not on the PATH")
    with Installation(tmp_path_factory.mktemp("server"), postgres=postgres, broker=bool(postgres)) as installation:
        installation.start_all(*(["--demo"] if getattr(request.module, "DEMO", False) else []))
        yield installation
        assert "Traceback" not in "".join(map(installation.output, installation.processes))


@pytest.fixture(scope="module")
def first_account(chromium, server):
    visitor = Visitor(chromium, server)
    visitor.page.goto(server.first_account_link())
    visitor.create_account("Owner")
    cookies = visitor.page.context.storage_state()
    visitor.leave()
    return cookies


@pytest.fixture
def visit(chromium, server):
    """Makes visitors. The test fails if any met an error in the console, or sent a request to another host."""
    visitors = []

    def arrive(cookies=None):
        visitors.append(Visitor(chromium, server, cookies))
        return visitors[-1]

    yield arrive
    assert [fault for visitor in visitors for fault in visitor.leave()] == []


@pytest.fixture
def user(visit, first_account):
    """The first account, signed in, at its list of projects."""
    visitor = visit(first_account)
    visitor.page.goto("/")
    return visitor
