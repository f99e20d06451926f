"""A new installation with a signed-in user, and timing its pages from outside the browser."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

from playwright.sync_api import Browser

from analysis.simulation import simulate_survey
from scripts.installation import Installation, wait_for
from scripts.visitor import Visitor

DASHBOARD = "/projects/1/"


class Reader:
    """One connection, signed in as the user."""

    def __init__(self, port: int, cookies: dict[str, str]) -> None:
        self.connection = HTTPConnection("127.0.0.1", port, timeout=300)
        cookie = "; ".join(f"{name}={value}" for name, value in cookies.items())
        self.headers = {"Cookie": cookie, "X-CSRFToken": cookies["csrftoken"], "Accept-Encoding": "gzip"}

    def ask(self, path: str, method: str = "GET") -> tuple[float, int, bytes]:
        """The seconds until the last byte, the status and the body."""
        start = time.perf_counter()
        self.connection.request(method, path, headers=self.headers)
        response = self.connection.getresponse()
        body = response.read()
        return time.perf_counter() - start, response.status, body


@dataclass(frozen=True)
class Site:
    server: Installation
    user: Visitor

    def reader(self) -> Reader:
        return Reader(self.server.port, {c["name"]: c["value"] for c in self.user.page.context.cookies()})

    def add_surveys(self, count: int) -> list[str]:
        """Rounds of 900 children in five areas, analysed by district. Returns their pages."""
        paths = []
        for number in range(count):
            simulate_survey(seed=number).to_csv(file := self.server.folder / f"round_{number}.csv", index=False)
            self.user.page.goto(f"{DASHBOARD}activity/")
            self.user.upload(file)
            self.user.page.get_by_label("Area").fill(f"Area {number % 5}")
            self.user.page.get_by_label("Date of the survey").fill(f"{2010 + number // 5}-06-01")
            self.user.page.get_by_label("district").check()
            self.user.press("Confirm and analyse")
            paths.append(urlsplit(self.user.page.url).path)
        self.user.page.goto("about:blank")
        self.wait_for_jobs()
        return paths

    def wait_for_jobs(self) -> None:
        reader = self.reader()

        def idle() -> bool:
            time.sleep(0.2)
            return not reader.ask(f"{DASHBOARD}jobs/")[2]

        wait_for(idle, "the jobs", 900)


@dataclass(frozen=True)
class Sites:
    chromium: Browser
    postgres: str

    @contextmanager
    def open(self, *, scaled: bool) -> Iterator[Site]:
        """On SQLite with the embedded worker, or `scaled`: on PostgreSQL with Redis and one worker."""
        with (
            TemporaryDirectory() as folder,
            Installation(Path(folder), postgres=self.postgres if scaled else "", broker=scaled) as server,
        ):
            server.start_all()
            user = Visitor(self.chromium, server)
            user.page.goto(server.first_account_link())
            user.create_account("Owner")
            user.create_project()
            yield Site(server, user)
            user.leave()
