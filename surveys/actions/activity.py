"""The activity log."""

from surveys.access import Access
from surveys.models import Activity


def record(access: Access, verb: str, what: object) -> None:
    """Add a line that reads "<who> <verb> <what>"."""
    Activity.objects.create(project=access.project, who=access.who, verb=verb, what=str(what))
