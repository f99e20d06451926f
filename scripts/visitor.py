"""Driving the pages in Chromium, for the tests and the benchmarks."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import Browser, Playwright, StorageState, ViewportSize, expect

from scripts.installation import Installation

LAPTOP, PHONE = ViewportSize(width=1366, height=800), ViewportSize(width=375, height=740)
CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def launch(playwright: Playwright) -> Browser:
    expect.set_options(timeout=60_000)
    return playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


class Visitor:
    """One person's browser, with the steps that most tests share."""

    def __init__(self, chromium: Browser, server: Installation, cookies: StorageState | None = None) -> None:
        self.faults: list[str] = []
        self.page = chromium.new_context(base_url=server.url, viewport=LAPTOP, storage_state=cookies).new_page()
        self.page.set_default_timeout(60_000)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda line: self.faults.append(line.text) if line.type == "error" else None)
        own = (f"{server.url}/", "data:", "blob:")
        self.page.on("request", lambda sent: None if sent.url.startswith(own) else self.faults.append(sent.url))

    def leave(self) -> list[str]:
        self.page.context.close()
        return self.faults

    def follow(self, name: str) -> None:
        self.page.get_by_role("link", name=name, exact=True).first.click()
        self.page.wait_for_load_state()

    def press(self, name: str) -> None:
        self.page.get_by_role("button", name=name, exact=True).first.click()
        self.page.wait_for_load_state()

    def choose(self, label: str, option: str) -> None:
        """Pick from a list that redraws its form, and wait for that."""
        field = self.page.get_by_label(label).first
        before = field.element_handle()
        field.select_option(label=option)
        before.wait_for_element_state("hidden")
        expect(self.page.locator(".htmx-request, .htmx-settling")).to_have_count(0)

    def create_account(self, name: str) -> None:
        self.page.get_by_label("Your name").fill(name)
        self.page.get_by_label("Email").fill(f"{name.lower()}@example.org")
        self.page.get_by_label("Password").fill("weighing scales")
        self.page.get_by_role("button", name="Create account").click()
        expect(self.page.get_by_role("navigation", name="Site")).to_be_visible()

    def create_project(self, name: str = "Field project") -> None:
        self.page.goto("/projects/new/")
        self.page.get_by_label("Name").fill(name)
        self.press("Create project")

    def upload(self, path: Path, kind: str = "survey") -> None:
        """From any page of a project to the mapping page."""
        self.follow("Upload")
        self.page.get_by_label("File", exact=True).set_input_files(path)
        self.page.locator(f"[name=kind][value={kind}]").check()
        self.press("Upload")
        expect(self.page.get_by_role("heading", name="Check the columns")).to_be_visible()

    def confirm(self) -> None:
        self.press("Confirm and analyse")
        self.wait_for_results()

    def wait_for_results(self) -> None:
        expect(self.page.locator("nav.tabs, .note.error").first).to_be_visible()
        assert self.page.locator(".note.error").all_inner_texts() == []

    def drawn_charts(self) -> int:
        """How many charts the page shows, once all of them are drawn."""
        self.page.wait_for_load_state()
        expect(self.page.locator(".chart:visible:not(.drawn)")).to_have_count(0)
        return self.page.locator(".chart.drawn:has(.main-svg)").count()

    def download(self, name: str) -> bytes:
        """The bytes behind a link or a button."""
        with self.page.expect_download() as started:
            self.page.locator("a, button").get_by_text(name, exact=True).first.click()
        return Path(started.value.path()).read_bytes()
