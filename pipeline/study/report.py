"""study.csv, study.json and the study's report."""

from pathlib import Path
from typing import Any

from ..assumptions.presentation import ranking_tables
from ..comparison.compare import shared_sections
from ..report.render import saved_figures, write_page
from ..results.directory import replacing
from ..results.formats import strict_json, write_csv
from ..text import rounded, shown
from ..version import FORMAT, version
from . import figures, wording
from .analysis import sensitivities, varying
from .plan import Plan
from .ranking import Entry, Ranking

_MOST_FAILURES_NAMED = 50
_MOST_MAPS_OF_A_FRONT = 100


def write_study(
    directory: Path, plan: Plan, ranking: Ranking, draws: dict[str, Any] | None, warnings: list[str]
) -> dict[str, Any]:
    found = _document(plan, ranking) | {"assumptions": draws}
    failures = [f"{entry.name} failed: {entry.row.reason}" for entry in ranking.entries if entry.row.reason]
    unmet = ["No design is within the limits. Widen them or the ranges, or raise the count."] * (
        bool(ranking.done) and not ranking.front
    )
    found["warnings"] = [*warnings, *unmet, *wording.zone_warnings(found), *failures[:_MOST_FAILURES_NAMED]]
    with replacing(directory) as staging:
        if ranking.done:
            _write_report(staging, plan, ranking, found)
        _write_table(staging / "study.csv", found)
        (staging / "study.json").write_text(strict_json(found), encoding="utf-8")
    return found


def _document(plan: Plan, ranking: Ranking) -> dict[str, Any]:
    search = plan.keys.optimise
    goals = search and {"maximise": search.maximise, "minimise": search.minimise, "limits": ranking.goals.limits}
    return {
        "format": FORMAT,
        "name": plan.name,
        "version": version(),
        "metrics": ranking.metrics,
        "variants": [_described(entry) for entry in ranking.entries],
        "front": [entry.name for entry in ranking.front],
        "baseline": ranking.baseline.name if ranking.done else None,
        "optimise": goals,
        "default": ranking.default and _described(ranking.default),
        "beats_default": [entry.name for entry in ranking.beating_default],
        "sensitivities": sensitivities(ranking.done, ranking.metrics[0]["key"]) if ranking.done else None,
    }


def _described(entry: Entry) -> dict[str, Any]:
    return {
        "name": entry.name,
        "status": "done" if entry.results else "failed",
        "reason": entry.row.reason,
        "rank": entry.rank,
        "keys": entry.keys,
        "metrics": entry.figures,
        "within_limits": entry.is_within_limits,
        "worse_zones": entry.worse_zones,
        "results": entry.results and f"variants/{entry.results.directory.name}",
        "resumed": entry.row.is_resumed,
    }


def _write_table(path: Path, found: dict[str, Any]) -> None:
    metrics, front = [metric["key"] for metric in found["metrics"]], set(found["front"])
    header = ["variant", "status", "reason", "rank", *found["variants"][0]["keys"], *metrics, "results"]
    rows = [
        [
            *(entry[name] for name in ("name", "status", "reason", "rank")),
            *entry["keys"].values(),
            *(entry["metrics"].get(key) for key in metrics),
            entry["results"],
            entry["name"] in front,
            entry["within_limits"],
            " ".join(zone["zone"] for zone in entry["worse_zones"]),
        ]
        for entry in found["variants"]
    ]
    write_csv(path, [*header, "front", "within_limits", "worse_zones"], rows)


def _write_report(folder: Path, plan: Plan, ranking: Ranking, found: dict[str, Any]) -> None:
    fit, is_search = found["sensitivities"], bool(plan.keys.optimise)
    drawn = [*filter(None, [ranking.default]), *(ranking.front or ranking.done[:3])] if is_search else ranking.done
    pictures = [figures.trade_off(ranking)] if len(ranking.metrics) > 1 else []
    if varying(ranking.done):
        pictures.insert(is_search, figures.trends(ranking.done, ranking.metrics[0]))
    write_page(
        folder / "report.html",
        "study.html",
        title=plan.name,
        subtitle=f"A study of {len(ranking.entries)} variants, by durafem {version()}",
        verdict=wording.verdict(found),
        aims=wording.aims(found) if is_search else "",
        front=wording.front_rows(found) if is_search else [],
        ranking=wording.ranking_rows(found),
        draws=wording.draw_sentences(found),
        draw_tables=ranking_tables(found["assumptions"]) if found["assumptions"] else [],
        analysis=saved_figures(folder, pictures),
        sensitivities=[_sensitivity_row(each) for each in (fit["keys"] if fit else ())],
        explained=fit and wording.explained(fit),
        **shared_sections(
            folder,
            [entry.results for entry in drawn if entry.results],
            [entry.name for entry in drawn],
            found["warnings"],
            **({"most_maps": _MOST_MAPS_OF_A_FRONT} if is_search else {}),
        ),
    )


def _sensitivity_row(each: dict[str, Any]) -> list[str]:
    elasticity = "–" if each["elasticity"] is None else f"{each['elasticity']:+.2f}"
    return [each["key"], shown(float(each["low"])), shown(float(each["high"])), rounded(each["factor"], 3), elasticity]
