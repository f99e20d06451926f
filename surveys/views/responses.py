"""Downloads as HTTP responses."""

import re
from io import BytesIO
from typing import IO, Any

import pandas as pd
from django.http import FileResponse

from analysis.report.csv_files import write_csv
from analysis.report.document import Report

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(content: bytes | IO[Any], name: str) -> FileResponse:
    """`name` may hold a user's text: what no file name or header can hold becomes a space."""
    name = " ".join(re.sub(r'[\x00-\x1f\x7f-\x9f\\/:*?"<>|]', " ", name).split())
    content_type = CONTENT_TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    file = BytesIO(content) if isinstance(content, bytes) else content
    return FileResponse(file, as_attachment=True, filename=name, content_type=content_type)


def csv_bytes(frame: pd.DataFrame) -> bytes:
    file = BytesIO()
    write_csv(frame, file)
    return file.getvalue()


def pdf_bytes(report: Report) -> bytes:
    from analysis.report.pdf import report_pdf  # matplotlib takes a while to load, and most starts never need it

    return report_pdf(report)
