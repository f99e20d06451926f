"""The compose file's very commands and health checks, as plain processes behind what an HTTPS proxy would send."""

import re
import secrets
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode, urlsplit

from scripts.installation import Installation
from tests.resilience.client import Client
from tests.resilience.compose import Container, example_settings, services

HOST = "surveys.example.org"  # only ever a header
PROXY = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.1"}
SECRETS = {"SECRET_KEY": secrets.token_urlsafe(50), "POSTGRES_PASSWORD": "unused"}
SERVICES = services(example_settings() | SECRETS | {"ANTHROWEB_URL": f"https://{HOST}"})


def ask(port, path, headers, form=None):
    connection = HTTPConnection("127.0.0.1", port, timeout=120)
    kind = {"Content-Type": "application/x-www-form-urlencoded"}
    try:
        connection.request("POST" if form else "GET", path, form and urlencode(form), headers | kind)
        response = connection.getresponse()
        return response, response.read().decode()
    finally:
        connection.close()


def first_token(installation):
    """Through the pages: the first account, and then a token."""
    cookies, account = SimpleCookie(), {"name": "Amina", "email": "amina@example.org", "password": "weighing scales"}
    first = urlsplit(installation.first_account_link()).path
    for path, form in ((first, None), (first, account), ("/account/tokens/", {"name": "Tests"})):
        headers = PROXY | {"Origin": f"https://{HOST}"}
        if form:
            headers["Cookie"] = "; ".join(f"{name}={cookie.value}" for name, cookie in cookies.items())
            headers["X-CSRFToken"] = cookies["csrftoken"].value
        response, page = ask(installation.port, path, headers, form)
        for cookie in response.headers.get_all("Set-Cookie", []):
            cookies.load(cookie)
    assert cookies["sessionid"]["secure"] and "max-age" in response.headers["Strict-Transport-Security"]
    return re.findall(r"anthroweb_[\w-]{40,}", page)[0]


def up(installation, *names):
    """In the order that `depends_on` asks for. A name may end in a number, as with --scale."""
    containers = {name: Container(installation, name, SERVICES[name.partition("-")[0]]) for name in names}
    healthy = {"postgres"}
    assert Container(installation, "postgres", SERVICES["postgres"]).healthy()
    for name, container in containers.items():
        assert container.service.get("depends_on", {}).keys() <= healthy
        assert not container.healthy()
        container.start()
        container.wait_until_healthy()
        healthy.add(name)
    return containers


def test_the_services_run_scale_back_up_and_stop(postgres, redis_server, tmp_path):
    with Installation(tmp_path / "old", postgres=postgres, broker=True) as old:
        containers = up(old, "redis", "web", "worker-1", "worker-2")
        plain, _ = ask(old.port, "/", {"Host": HOST})
        assert (plain.status, plain.headers["Location"]) == (301, f"https://{HOST}/")
        assert ask(old.port, "/static/css/layout.css", PROXY)[0].status == 200
        user = Client(old.port, first_token(old), PROXY)
        results = user.results(analysis := user.analyse())

        for worker in ("worker-1", "worker-2"):  # with two workers, and then with one
            assert user.results(user.analyse()) == results
            assert old.stop(worker) == 0
            assert not containers[worker].healthy()
        backup = containers["web"].execute("anthroweb", "manage", "backup", "-")
        assert backup.returncode == 0, backup.stderr
        assert "Traceback" not in "".join(map(old.output, containers))

        with old.database_away():
            assert not containers["web"].healthy()
        containers["web"].wait_until_healthy()
        assert old.stop("web") == 0

    with Installation(tmp_path / "new", postgres=postgres, broker=True) as new:
        web = up(new, "redis", "web")["web"]
        restored = web.execute("anthroweb", "manage", "restore", "-", given=backup.stdout)
        assert restored.returncode == 0, restored.stderr
        assert Client(new.port, user.token, PROXY).results(analysis) == results
