"""docker-compose.yml, read as Compose would, and moved from its containers onto this machine."""

import os
import re
import subprocess
import sys
from pathlib import Path

import yaml

CHECKOUT = Path(__file__).resolve().parents[2]
VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")


def compose_text():
    return (CHECKOUT / "docker-compose.yml").read_text()


def example_settings():
    return dict(re.findall(r"^(\w+)=(.*)$", (CHECKOUT / ".env.example").read_text(), re.MULTILINE))


def services(settings):
    """Raises KeyError for a required variable that is empty."""

    def value(found):
        name, rule, default = found.groups()
        if rule == "?" and not settings.get(name):
            raise KeyError(name)
        return settings.get(name) or default

    return changed(yaml.safe_load(compose_text())["services"], lambda text: VARIABLE.sub(value, text))


def changed(part, change):
    if isinstance(part, dict):
        return {key: changed(value, change) for key, value in part.items()}
    if isinstance(part, list):
        return [changed(value, change) for value in part]
    return change(part) if isinstance(part, str) else part


class Container:
    """One service as a plain process. Only addresses and folders differ from the file's."""

    def __init__(self, installation, name, service):
        self.installation, self.name, self.data = installation, name, installation.folder / name
        places = {
            "postgresql://anthroweb@postgres:5432/anthroweb": installation.environment["DATABASE_URL"],
            "redis://redis:6379/0": installation.environment["REDIS_URL"],
            "6379": str(installation.redis_port),
            "8000": str(installation.port),
            "0.0.0.0": "127.0.0.1",
            "/data": str(self.data),
        }
        pattern = re.compile("|".join(map(re.escape, places)))
        self.service = changed(service, lambda text: pattern.sub(lambda found: places[found[0]], text))
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        own = {"PATH": path, "ANTHROWEB_DATA_DIR": str(self.data), "DATABASE_URL": "", "REDIS_URL": ""}
        self.environment = installation.environment | own | self.service.get("environment", {})
        self.environment.pop("PGPASSWORD", None)  # the file's is not that of the server which the tests use
        self.data.mkdir()

    def start(self):
        for volume, place in (mount.split(":") for mount in self.service.get("volumes", [])):
            (shared := self.installation.folder / "volumes" / volume).mkdir(parents=True, exist_ok=True)
            Path(place).symlink_to(shared)
        self.installation.start(self.name, self.service["command"], self.environment)

    def wait_until_healthy(self):
        self.installation.wait_until(self.name, self.healthy)

    def healthy(self):
        form, *words = self.service["healthcheck"]["test"]
        return self.execute(*{"CMD": words, "CMD-SHELL": ["sh", "-c", *words]}[form]).returncode == 0

    def execute(self, *command, given=b""):
        return subprocess.run(command, cwd=self.data, env=self.environment, input=given, capture_output=True)
