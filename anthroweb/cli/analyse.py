"""`anthroweb analyse`: one survey."""

import argparse
from pathlib import Path

from analysis.growth.flags import FLAG_RULES
from analysis.report.audience import TEAM
from analysis.report.wording import title_of
from analysis.survey.analyse import analyse_survey
from analysis.survey.options import SurveyOptions, parse_ages
from anthroweb.cli.reading import add_reference_option, add_shared_options, read_file, read_reference
from anthroweb.cli.writing import write_findings


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the survey, with a row for each child")
    parser.add_argument("--by", action="append", default=[], metavar="COLUMN", help="also give results by this column")
    parser.add_argument("--title", default="", help="the report's title (default: from the file's name)")
    parser.add_argument("--xlsx", action="store_true", help="also write results.xlsx, with WHO anthro's table")
    add_survey_options(parser)
    add_shared_options(parser)


def add_survey_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--flags", choices=FLAG_RULES, default="who", help="which extreme scores to leave out")
    add_reference_option(parser)
    parser.add_argument("--ages", metavar="FROM-TO", help="the ages to cover, in completed months, such as 6-59")
    parser.add_argument("--completed-months", action="store_true", help="add half a month to ages in whole months")


def survey_options(arguments: argparse.Namespace) -> SurveyOptions:
    return SurveyOptions(
        by=tuple(getattr(arguments, "by", ())),
        flags=arguments.flags,
        ages=parse_ages(arguments.ages) if arguments.ages else None,
        completed_months=arguments.completed_months,
    )


def run(arguments: argparse.Namespace) -> None:
    options, reference = survey_options(arguments), read_reference(arguments.reference)
    children = read_file(arguments.file, "survey", arguments, options.by)
    title = arguments.title or title_of(arguments.file.stem)
    findings = analyse_survey(children, options, reference, seed=arguments.seed, title=title)
    further = {}
    if arguments.xlsx:
        from analysis.survey.workbook import survey_workbook

        further["results.xlsx"] = survey_workbook(findings.report(TEAM), findings.results)
    write_findings(findings, arguments, further)
