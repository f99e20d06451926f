from django.urls import include, path

from anthroweb.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("", include("surveys.urls")),
]
