"""The list of projects, and a project's settings and activity log."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from surveys.access import Access, project_view, user_of
from surveys.actions.projects import create_project, delete_project, describe_project
from surveys.forms.projects import ProjectForm
from surveys.models import Membership, Role
from surveys.views.pages import confirm_page, form_page


def projects(request: HttpRequest) -> HttpResponse:
    memberships = Membership.objects.filter(user=user_of(request)).select_related("project")
    counted = memberships.annotate(analyses=Count("project__analyses")).order_by("-project__created_at")
    return render(request, "projects/list.html", {"memberships": counted})


def new_project(request: HttpRequest) -> HttpResponse:
    form = ProjectForm(request.POST or None)
    if form.is_valid():
        return redirect(create_project(user_of(request), **form.cleaned_data))
    intro = "A project holds the surveys that belong together, and has its own members and dashboard."
    return form_page(request, "New project", form, "Create project", intro=intro, back=reverse("projects"))


@project_view(Role.OWNER)
def project_settings(request: HttpRequest, access: Access) -> HttpResponse:
    project = access.project
    form = ProjectForm(request.POST or None, initial={"name": project.name, "description": project.description})
    if form.is_valid():
        describe_project(access, **form.cleaned_data)
        return redirect(project)
    return render(request, "projects/settings.html", {"access": access, "form": form})


@project_view(Role.OWNER)
def delete(request: HttpRequest, access: Access) -> HttpResponse:
    if request.method == "POST":
        delete_project(access)
        messages.success(request, f"The project “{access.project}” has been deleted.")
        return redirect("projects")
    lost = [f"“{analysis}”, with its children, files and results" for analysis in access.project.analyses.all()]
    lost.append("The project's references, links and activity log")
    return confirm_page(request, access, f"Delete {access.project}?", lost, access.project.get_absolute_url())


@project_view(Role.EDITOR)
def activity(request: HttpRequest, access: Access) -> HttpResponse:
    page = Paginator(access.project.activity.order_by("-pk"), 100).get_page(request.GET.get("page"))
    return render(request, "projects/activity.html", {"access": access, "page": page})
