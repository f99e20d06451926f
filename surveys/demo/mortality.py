"""The demo's feeding centres: one admits the sickest children, and another loses more than it should."""

from analysis.mortality.options import MortalityOptions
from analysis.mortality.simulate import simulate_admissions
from surveys.access import Access
from surveys.actions.runs import Recipe
from surveys.demo.files import add_table


def add_feeding_centres(access: Access) -> None:
    add_table(
        access, "mortality", "Nine feeding centres (simulated)", simulate_admissions(1), Recipe(MortalityOptions())
    )
