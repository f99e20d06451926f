"""The kinds of analysis. Each shares the upload, the mapping, the run, the page and the downloads."""

from surveys.kinds.comparison import COMPARISON
from surveys.kinds.error_rates import ERROR_RATES
from surveys.kinds.kind import Kind
from surveys.kinds.mortality import MORTALITY
from surveys.kinds.screening import SCREENING
from surveys.kinds.survey import SURVEY

KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (
        SURVEY,
        COMPARISON,
        ERROR_RATES,
        MORTALITY,
        SCREENING,
    )
}  # fmt: skip
