"""The API, as the holder of a token uses it."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from surveys.actions.tokens import create_token
from surveys.models import Membership
from tests.surveys.factories import make_user, work


class Api:
    def __init__(self, token):
        self.client = Client(headers={"Authorization": f"Bearer {token}"}, enforce_csrf_checks=True)

    @classmethod
    def of(cls, project, role):
        user = make_user(f"api-{role.label}")
        Membership.objects.create(project=project, user=user, role=role)
        return cls(create_token(user, "Tests"))

    def get(self, path):
        return self.client.get(f"/api/v1{path}")

    def send(self, method, path, body=None):
        return getattr(self.client, method)(f"/api/v1{path}", body or {}, content_type="application/json")

    def upload(self, project, table, to="uploads", **fields):
        content = table if isinstance(table, bytes) else table.to_csv(index=False).encode()
        form = {"file": SimpleUploadedFile("table.csv", content), **fields}
        return self.client.post(f"/api/v1/projects/{project.pk}/{to}", form)

    def run(self, analysis, **request):
        """The run, once it has ended."""
        started = self.send("post", f"/analyses/{analysis}/runs", request)
        assert started.status_code == 202, started.text
        work()
        return self.get(f"/analyses/{analysis}/runs/{started.json()['id']}").json()

    def figures(self, analysis):
        """By indicator, statistic, grouping and group."""
        figures = self.get(f"/analyses/{analysis}/results").json()["figures"]
        return {(f["indicator"], f["statistic"], f["by"], f["group"]): f for f in figures}


def refusal(response):
    assert response["Content-Type"] == "application/json"
    return response.status_code, response.json()["detail"]
