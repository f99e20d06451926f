from django.urls import include, path

from anthroweb.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("api/v1/", include("surveys.api.urls")),
    path("", include("surveys.urls")),
]
