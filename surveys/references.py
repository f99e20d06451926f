"""The growth references that a project can use. A key is "who", or the id of one of the project's own."""

from analysis.errors import InputError
from analysis.growth.own import read_growth_reference
from analysis.growth.reference import Reference as GrowthReference
from analysis.growth.who import WHO
from surveys.models import Project, Reference
from surveys.storage import local_path

WHO_KEY = "who"


def growth_choices(project: Project) -> list[tuple[str, str]]:
    own = project.references.filter(kind="growth").order_by("name")
    return [(WHO_KEY, WHO.name), *((str(reference.pk), reference.name) for reference in own)]


def own_reference(project_id: int, key: str) -> Reference:
    found = Reference.objects.filter(project=project_id, pk=key).first() if key.isdecimal() else None
    if found is None:
        raise InputError("The chosen reference is not in this project. It may have been deleted: choose another.")
    return found


def growth_reference(project_id: int, key: str) -> GrowthReference:
    if key == WHO_KEY:
        return WHO
    stored = own_reference(project_id, key)
    with local_path(stored.file.name) as path:
        return read_growth_reference(path, name=stored.name)
