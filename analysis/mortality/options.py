"""What a user can choose about feeding centres. Options are stored as JSON: add fields, never rename them."""

from msgspec import Struct

from analysis.mortality.published import AGES
from analysis.survey.options import Months, check_ages


class MortalityOptions(Struct, kw_only=True, frozen=True):
    ages: tuple[Months, Months] = AGES  # completed months, both included; children of unknown age are kept

    def __post_init__(self) -> None:
        check_ages(self.ages)
