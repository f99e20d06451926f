from django.apps import AppConfig


class AnthroWebConfig(AppConfig):
    """Loads the Celery app with Django, so that the analyses on the command line need not pay for importing it."""

    name = "anthroweb"

    def ready(self) -> None:
        import anthroweb.celery  # noqa: F401
