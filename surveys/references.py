"""The references that someone may choose. A key is a built-in name such as "who", or the id of a project's own."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from django.contrib.auth.models import User
from django.db.models import QuerySet

from analysis.errors import InputError
from analysis.growth.own import read_growth_reference
from analysis.growth.reference import Reference as GrowthReference
from analysis.growth.who import WHO
from analysis.screening.own import read_screening_reference
from analysis.screening.references import BUILT_IN, ScreeningReference
from surveys.models import Project, Reference
from surveys.storage import local_path

WHO_KEY = "who"
Choices = list[tuple[str, str]]


@dataclass(frozen=True)
class Shelf:
    """The built-in references, with those of one project or of all a user's projects."""

    own: QuerySet[Reference]
    names_projects: bool = False

    @classmethod
    def of_project(cls, project: Project | int) -> "Shelf":
        return cls(Reference.objects.filter(project=project))

    @classmethod
    def of_user(cls, user: User) -> "Shelf":
        """For the calculators, which belong to no project."""
        return cls(Reference.objects.filter(project__memberships__user=user).select_related("project"), True)

    def growth_choices(self) -> Choices:
        own = [(key, self._label(each)) for key, each in self._by_key.items() if each.kind == "growth"]
        return [(WHO_KEY, WHO.name), *own]

    def screening_choices(self, built_in: Mapping[str, ScreeningReference]) -> Choices:
        """`built_in` is `HEALTHY` or `DISEASES`. A table of the user's own may be either."""
        own = [(key, self._label(each)) for key, each in self._by_key.items()]
        return [*((key, each.name) for key, each in built_in.items()), *own]

    def growth(self, key: str) -> GrowthReference:
        if key == WHO_KEY:
            return WHO
        stored = self._stored(key)
        with local_path(stored.file.name) as path:
            return read_growth_reference(path, name=stored.name)

    def screening(self, key: str) -> ScreeningReference:
        """Of a growth reference, this is its height-for-age."""
        if key in BUILT_IN:
            return BUILT_IN[key]
        stored = self._stored(key)
        try:
            with local_path(stored.file.name) as path:
                return read_screening_reference(path, name=stored.name)
        except InputError as error:
            raise InputError(f"{stored} cannot be used for screening. {error}") from error

    @cached_property
    def _by_key(self) -> dict[str, Reference]:
        return {str(each.pk): each for each in self.own.order_by("name", "pk")}

    def _label(self, stored: Reference) -> str:
        return f"{stored} ({stored.project})" if self.names_projects else stored.name

    def _stored(self, key: str) -> Reference:
        if key not in self._by_key:
            raise InputError("The chosen reference is not in this project. It may have been deleted: choose another.")
        return self._by_key[key]
