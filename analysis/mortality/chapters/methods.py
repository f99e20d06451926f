"""The methods note: enough for a reader to judge the figures, and to make them again."""

from analysis.mortality.discrimination import MOST_FOR_SHAPIRO
from analysis.mortality.indices import WHZ_SHIFT
from analysis.mortality.plausibility import HEIGHT_CM, POSSIBLE_BMI, TALLEST_OLDER_CM
from analysis.mortality.power import FEWEST_DEATHS
from analysis.mortality.published import FORMULA, SOURCE
from analysis.mortality.study import Study
from analysis.report.document import Block, Chapter, Facts, Heading, Text
from analysis.version import VERSION

PARAGRAPHS = (
    f"Each row is one admission. A height under {HEIGHT_CM[0]} or over {HEIGHT_CM[1]} cm ({TALLEST_OLDER_CM} cm from "
    f"five years), or a BMI under {POSSIBLE_BMI[0]} or over {POSSIBLE_BMI[1]}, is taken as a mistake and the row left "
    "out. Survey flags are not used, because they would remove the children most at risk. Children whose outcome is "
    "unknown are compared with the rest by chi-square (Fisher's exact test for small counts) and Mann-Whitney tests, "
    "and then left out.",
    f"Expected deaths sum the published model, {FORMULA}, or a model of ln weight, ln height and oedema fitted to the "
    "file without centres. The ratio's interval and the funnel's limits are exact Poisson ones that take the expected "
    "deaths as known. They err on the wide side where many children die.",
    "The power of height is −b₂/b₁ in a logistic regression of death on ln weight (b₁), ln height (b₂), oedema and a "
    f"term for each centre, with an interval by the delta method. A fit needs {FEWEST_DEATHS} deaths and "
    f"{FEWEST_DEATHS} survivors. Centres with no deaths, or only deaths, add nothing to the slopes or to the degrees "
    "of freedom of the tests about them. Age groups are 6–12, 13–24, 25–36 and 37–59 months.",
    "AUCs are of the unadjusted index, with DeLong's errors and paired test. Detectability is the centre-adjusted "
    f"difference in the index's logarithm (of WHZ + {WHZ_SHIFT}), over the root mean of the two groups' residual "
    "variances; its errors and paired test are by the delta method. Shapiro-Wilk tests the same residuals, or a "
    f"seeded sample of {MOST_FOR_SHAPIRO:,} of them. The paper used the NCHS reference of 1977, so WHZ and % of median "
    "on another reference are not comparable with its tables.",
)
SOURCES = (
    "Prudhon C, Briend A, Laurier D, Golden MHN, Mary JY. Comparison of weight- and height-based indices for assessing "
    "the risk of death in severely malnourished children. American Journal of Epidemiology 1996; 144: 116–123.",
    f"The published model is that of {SOURCE}.",
)


def methods_chapter(study: Study) -> Chapter:
    youngest, oldest = study.admissions.options.ages
    settings = [
        ("Reference", study.reference.name),
        ("Ages", f"{youngest} to {oldest} months, or unknown"),
        ("Seed", str(study.seed)),
        ("Software", f"AnthroWeb {VERSION}"),
    ]
    blocks: list[Block] = [Facts(settings), *map(Text, PARAGRAPHS), Heading("Sources"), *map(Text, SOURCES)]
    return Chapter("methods", "Methods", blocks)
