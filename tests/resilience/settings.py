"""The settings of the processes under test: the product's own, with the gates installed."""

from anthroweb.settings import *  # noqa: F403
from anthroweb.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.resilience.gates.Gates"]
RUN_LEASE_SECONDS = 3600  # so that no slow machine lets one run out. Tests move a run's times back instead
