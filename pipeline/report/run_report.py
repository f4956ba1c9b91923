"""report.html of one run."""

from typing import Any

from ..results.read import Results
from ..text import rounded
from .render import embedded, write_page


def metric_label(metric: dict[str, Any]) -> str:
    return metric["label"] + (f", {metric['unit']}" if metric["unit"] else "")


def metric_text(metric: dict[str, Any], value: float | None) -> str:
    """A life is worth two digits; what the solver measures, three."""
    return rounded(value, 2 if "life" in metric["key"] else 3)


def write_run_report(results: Results) -> None:
    summary, contents = results.summary, results.contents
    timings = ", ".join(f"{stage} {seconds:.1f}" for stage, seconds in summary["timings_s"].items())
    evidence = contents["evidence"] | {"Seconds by stage": timings}
    if summary["cached_stages"]:
        evidence["From the cache"] = ", ".join(summary["cached_stages"])
    write_page(
        results.directory / "report.html",
        "run.html",
        title=summary["name"],
        subtitle=f"A {summary['kind']} case, by durafem {summary['version']}",
        answer=summary["answer"],
        notes=contents["notes"],
        warnings=summary["warnings"],
        figures=[(embedded(results.file(item["file"]).read_bytes()), item["caption"]) for item in contents["figures"]],
        metrics=[(metric_label(item), metric_text(item, results.value(item["key"]))) for item in contents["metrics"]],
        tables=contents["tables"],
        inputs=contents["inputs"],
        evidence=evidence.items(),
    )
