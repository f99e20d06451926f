"""A small survey's wait, a project of 50 surveys under 20 readers, and the bytes of a first visit."""

import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

import numpy as np
from playwright.sync_api import Request

from analysis.simulation import simulate_survey
from benchmarks.speed.measuring import Bench
from benchmarks.web.site import DASHBOARD, Reader, Site, Sites
from scripts.visitor import Visitor

SURVEYS, READERS, PAGES_EACH = 50, 20, 100
TABS = ("", "chapters/prevalence/", "chapters/distribution/", "chapters/quality/", "children/")


def pages(bench: Bench, sites: Sites) -> None:
    with sites.open(scaled=False) as site:
        _small_survey(bench, site)
        surveys = site.add_surveys(SURVEYS)
        _readers(bench, site, surveys)
        _first_visit(bench, Visitor(sites.chromium, site.server, site.user.page.context.storage_state()), surveys[0])


def _small_survey(bench: Bench, site: Site) -> None:
    print("\nA survey of 900 children, from the confirmed mapping to the results page")
    simulate_survey().to_csv(file := bench.folder / "small.csv", index=False)
    seconds = []
    for _ in range(5):
        site.user.upload(file)
        start = time.perf_counter()
        site.user.press("Confirm and analyse")
        site.user.page.wait_for_function("() => document.querySelector('.card')")
        seconds.append(time.perf_counter() - start)
    bench.judge(
        f"median {median(seconds):.2f} s, slowest of five {max(seconds):.2f} s (target 2)", met=max(seconds) <= 2
    )


def _readers(bench: Bench, site: Site, surveys: list[str]) -> None:
    print(f"\n{READERS} readers at once, never pausing, in a project of over {SURVEYS} surveys; no page read before")

    def read(reader: Reader, seed: int) -> list[tuple[bool, float, int]]:
        rng = np.random.default_rng(seed)
        paths = [rng.choice(surveys) + rng.choice(TABS) if n % 4 else DASHBOARD for n in range(PAGES_EACH)]
        return [(path == DASHBOARD, *reader.ask(path)[:2]) for path in paths]

    with ThreadPoolExecutor(READERS) as pool:
        asked = np.concatenate(list(pool.map(read, [site.reader() for _ in range(READERS)], range(READERS))))
    for name, of_dashboard in (("survey pages", 0), ("dashboards", 1)):
        _, seconds, statuses = asked[asked[:, 0] == of_dashboard].T
        slow, errors = 1000 * np.percentile(seconds, 95), (statuses != 200).sum()
        finding = f"{len(seconds)} {name}: 95% within {slow:.0f} ms (target 300), {errors} errors"
        bench.judge(finding, met=slow <= 300 and not errors)


def _first_visit(bench: Bench, visitor: Visitor, survey: str) -> None:
    print("\nA first visit to a survey, with an empty cache")
    requests: list[Request] = []
    visitor.page.on("requestfinished", lambda request: requests.append(request))
    for name, tab in (("its summary", ""), ("and then its charts", "chapters/distribution/")):
        visitor.page.goto(survey + tab, wait_until="networkidle")
        charts = visitor.drawn_charts()
        sizes = [request.sizes() for request in requests]
        sent = sum(size["responseBodySize"] + size["responseHeadersSize"] for size in sizes) / 1e6
        bench.judge(f"{name}: {sent:.2f} MB in all (target 1), {charts} charts drawn", met=sent <= 1)
    visitor.leave()
