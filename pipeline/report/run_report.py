"""report.html of one run."""

import re

from ..assumptions.presentation import effect_rows, run_sentences, tornado
from ..results.metrics import metric_label, metric_text
from ..results.read import Results
from .explorer import explorer_data
from .render import embedded, saved_figures, write_page

# What the symbols of an answer mean, by a pattern that finds them.
_TERMS = {
    r"\bB(1|10|50)\b": "B1, B10 and B50 are the lives by which 1, 10 and 50 % of parts have failed.",
    r"\bS_eq\b": "S_eq is the rubber's equivalent stress, against which its fatigue curve is drawn.",
    r"\bN0\b": "N0 is the fatigue curve's life at its reference value.",
    r"\bskim\b": "The skim is the rubber round a tire's cords.",
}


def write_run_report(results: Results) -> None:
    summary, contents = results.summary, results.contents
    timings = ", ".join(f"{stage} {seconds:.1f}" for stage, seconds in summary["timings_s"].items())
    evidence = contents["evidence"] | {"Seconds by stage": timings}
    if summary["cached_stages"]:
        evidence["From the cache"] = ", ".join(summary["cached_stages"])
    hangs_on = contents["hangs_on"]
    write_page(
        results.directory / "report.html",
        "run.html",
        title=summary["name"],
        subtitle=f"A {summary['kind']} case, by durafem {summary['version']}",
        answer=summary["answer"],
        terms=[meaning for term, meaning in _TERMS.items() if re.search(term, " ".join(summary["answer"].values()))],
        notes=contents["notes"],
        warnings=summary["warnings"],
        figures=[(embedded(results.file(item["file"]).read_bytes()), item["caption"]) for item in contents["figures"]],
        metrics=[(metric_label(item), metric_text(item, results.value(item["key"]))) for item in contents["metrics"]],
        explorer=explorer_data(results),
        hangs_on=run_sentences(hangs_on) if hangs_on else [],
        tornado=saved_figures(results.directory, tornado(hangs_on)) if hangs_on else [],
        effects=effect_rows(hangs_on) if hangs_on and hangs_on["effects"] else [],
        tables=contents["tables"],
        inputs=contents["inputs"],
        evidence=evidence.items(),
    )
