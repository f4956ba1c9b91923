"""study.csv, study.json and the study's report."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..comparison.compare import shared_sections
from ..comparison.tables import metric_value, shared_metrics
from ..errors import InputError
from ..report.render import saved_figures, write_page
from ..report.run_report import metric_label, metric_text
from ..results.directory import replacing
from ..results.formats import strict_json, write_csv
from ..results.read import Results
from ..text import rounded, shown, suggestion
from ..version import FORMAT, version
from . import analysis
from .plan import Plan, Variant


@dataclass(frozen=True)
class Row:
    variant: Variant
    results: Results | None
    reason: str | None
    is_resumed: bool


def _metric(plan: Plan, metrics: list[dict[str, Any]], option: str, default: dict[str, Any]) -> dict[str, Any]:
    wanted, by_key = getattr(plan.keys, option), {metric["key"]: metric for metric in metrics}
    if wanted is not None and wanted not in by_key:
        raise InputError(
            f"{plan.file}: {option}: the variants have no {wanted}. "
            f"{suggestion(wanted, by_key)} Their results are kept."
        )
    return by_key.get(wanted, default)


def _entry(row: Row, keys: list[str], metrics: list[dict[str, Any]]) -> dict[str, Any]:
    """A key that the variant leaves alone shows the value that it ran with."""
    used = {entry["key"]: entry["value"] for entry in row.results.contents["inputs"]} if row.results else {}
    return {
        "name": row.variant.name,
        "status": "done" if row.results else "failed",
        "reason": row.reason,
        "rank": None,
        "keys": {key: row.variant.changes.get(key, used.get(key)) for key in keys},
        "metrics": {metric["key"]: metric_value(row.results, metric["key"]) for metric in metrics}
        if row.results
        else {},
        "results": row.results and f"variants/{row.results.directory.name}",
        "resumed": row.is_resumed,
    }


def ranking_rows(found: dict[str, Any], most_metrics: int = 20) -> list[list[str]]:
    metrics = found["metrics"][:most_metrics]
    rows = [["Rank", "Variant", *map(metric_label, metrics)]]
    for entry in sorted(found["variants"], key=lambda entry: entry["rank"] or len(found["variants"]) + 1):
        cells = [metric_text(metric, entry["metrics"][metric["key"]]) if entry["rank"] else "" for metric in metrics]
        rows.append([str(entry["rank"] or "failed"), entry["name"], *cells])
    return rows


def _csv_row(entry: dict[str, Any], metrics: list[dict[str, Any]]) -> list[Any]:
    figures = [entry["metrics"].get(metric["key"]) for metric in metrics]
    status = [entry[name] for name in ("name", "status", "reason", "rank")]
    return [*status, *entry["keys"].values(), *figures, entry["results"]]


def write_study(directory: Path, plan: Plan, rows: list[Row], warnings: list[str]) -> dict[str, Any]:
    runs = [row.results for row in rows if row.results]
    metrics, keys = (
        shared_metrics(runs) if runs else [],
        list(dict.fromkeys(key for row in rows for key in row.variant.changes)),
    )
    entries = [_entry(row, keys, metrics) for row in rows]
    warnings = warnings + [f"{row.variant.name} failed: {row.reason}" for row in rows if row.reason][:50]
    found = {
        "format": FORMAT,
        "name": plan.name,
        "version": version(),
        "metrics": metrics,
        "variants": entries,
        "warnings": warnings,
    }
    with replacing(directory) as staging:
        if runs:
            _rank_and_report(staging, plan, rows, found)
        header = ["variant", "status", "reason", "rank", *keys, *(metric["key"] for metric in metrics), "results"]
        write_csv(staging / "study.csv", header, (_csv_row(entry, metrics) for entry in entries))
        (staging / "study.json").write_text(strict_json(found), encoding="utf-8")
    return found


def _rank_and_report(folder: Path, plan: Plan, rows: list[Row], found: dict[str, Any]) -> None:
    metrics = found["metrics"]
    ranked_by = _metric(plan, metrics, "rank_by", metrics[0])
    rivals = [metric for metric in metrics if metric is not ranked_by]
    against = _metric(
        plan, metrics, "trade_off", next((each for each in rivals if each["more_is_better"] is False), rivals[-1])
    )
    sign = 1 if ranked_by["more_is_better"] is False else -1
    done = [(entry, row.results) for entry, row in zip(found["variants"], rows, strict=True) if row.results]
    done.sort(key=lambda pair: sign * pair[0]["metrics"][ranked_by["key"]])
    entries = [entry for entry, _ in done]
    for rank, entry in enumerate(entries, 1):
        entry["rank"] = rank
    found["metrics"] = [ranked_by, against, *(metric for metric in rivals if metric is not against)]
    found["sensitivities"] = fit = analysis.sensitivities(entries, ranked_by["key"])
    best, worst = (
        f"{each['name']}, with {metric_text(ranked_by, each['metrics'][ranked_by['key']])}"
        for each in (entries[0], entries[-1])
    )
    pictures = [analysis.trends(entries, ranked_by)] if analysis.varying(entries) else []
    write_page(
        folder / "report.html",
        "study.html",
        title=plan.name,
        subtitle=f"A study of {len(rows)} variants, by durafem {version()}",
        verdict=f"{metric_label(ranked_by)}: the best is {best}. The worst is {worst}.",
        ranking=ranking_rows(found),
        analysis=saved_figures(folder, [*pictures, analysis.trade_off(entries, ranked_by, against)]),
        sensitivities=[
            (
                each["key"],
                shown(float(each["low"])),
                shown(float(each["high"])),
                rounded(each["factor"], 3),
                _percent(each["elasticity"]),
            )
            for each in (fit["keys"] if fit else ())
        ],
        explained=fit and f"{fit['variance_explained']:.0%}",
        **shared_sections(
            folder, [results for _, results in done], [entry["name"] for entry in entries], found["warnings"]
        ),
    )


def _percent(elasticity: float | None) -> str:
    return "–" if elasticity is None else f"{elasticity:+.2f}"
