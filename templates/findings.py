"""Findings in words, and the result of marking as JSON."""

from __future__ import annotations

from typing import Any

from ..grader.findings import Finding
from ..grader.rubric import Result
from .blocks import Text, text
from .catalogue import Speaker


def finding_text(finding: Finding, say: Speaker) -> Text:
    """Where it is, what is wrong and, if the numbers show it, why."""
    parts = [say(finding.reason)]
    if finding.line is not None:
        parts.insert(0, say("sheet.at_line", line=finding.line))
    elif finding.tableau is not None:
        parts.insert(0, say("sheet.at_step", number=finding.tableau))
    if finding.diagnosis is not None:
        parts.append(say(finding.diagnosis))
    return text(*parts, between=" ")


def finding_json(finding: Finding, say: Speaker) -> dict[str, Any]:
    data = {
        "code": finding.code,
        "message": say.plain(finding_text(finding, say)),
        "tableau": finding.tableau,
        "row": finding.row,
        "column": finding.column,
        "line": finding.line,
        "expected": None if finding.right is None else str(finding.right),
        "diagnosis": finding.diagnosis and finding.diagnosis.key.partition(".")[2],
    }
    return {key: value for key, value in data.items() if value is not None}


def result_json(result: Result, say: Speaker) -> dict[str, Any]:
    findings = [
        finding_json(finding, say) | {"cost": float(charge)}
        for finding, charge in zip(result.findings, result.charges, strict=True)
    ]
    return {"score": float(result.score), "findings": findings}
