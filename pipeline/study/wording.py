"""A study's findings, from what study.json holds, as sentences and rows of text."""

import math
from typing import Any

from ..assumptions.presentation import ranking_sentences
from ..comparison.zones import zones_in_words
from ..results.metrics import metric_label, metric_text
from ..text import rounded, shown

Found = dict[str, Any]
_MOST_NAMED = 10


def _in_order(found: Found) -> list[Found]:
    return sorted(found["variants"], key=lambda entry: entry["rank"] or math.inf)


def _cells(entry: Found, metrics: list[Found]) -> list[str]:
    return [metric_text(each, entry["metrics"][each["key"]]) if entry["metrics"] else "" for each in metrics]


def _remarks(found: Found, entry: Found) -> str:
    zones = [zone["zone"] for zone in entry["worse_zones"]]
    remarks = (
        found["optimise"] and entry["name"] in found["front"] and "front",
        entry["metrics"] and not entry["within_limits"] and "outside the limits",
        f"worse in {len(zones)} zones" if len(zones) > 1 else f"worse in {zones[0]}" if zones else "",
    )
    return "; ".join(remark for remark in remarks if remark)


def _rows(found: Found, entries: list[Found], metrics: list[Found]) -> list[list[str]]:
    """An optimisation's names say nothing, so its rows show the keys."""
    keys = list(entries[0]["keys"]) if found["optimise"] and entries else []
    ends = [key.rpartition(".")[2] for key in keys]
    titles = [end.replace("_", " ") if ends.count(end) == 1 else key for key, end in zip(keys, ends, strict=True)]
    rows = [["Rank", "Variant", "", *map(metric_label, metrics), *titles]]
    for entry in entries:
        rank = str(entry["rank"] or ("" if entry["metrics"] else "failed"))
        values = ["–" if entry["keys"][key] is None else shown(entry["keys"][key]) for key in keys]
        rows.append([rank, entry["name"], _remarks(found, entry), *_cells(entry, metrics), *values])
    return rows if any(row[2] for row in rows) else [row[:2] + row[3:] for row in rows]


def ranking_rows(found: Found, most_metrics: int = 20) -> list[list[str]]:
    """An optimisation shows its objectives and limits; study.csv has the rest."""
    return _rows(found, _in_order(found), _asked_for(found) if found["optimise"] else found["metrics"][:most_metrics])


def _asked_for(found: Found) -> list[Found]:
    search = found["optimise"]
    asked = {*search["maximise"], *search["minimise"], *search["limits"], found["metrics"][0]["key"]}
    return [metric for metric in found["metrics"] if metric["key"] in asked]


def front_rows(found: Found) -> list[list[str]]:
    """An optimisation's default design and its front, by its objectives and limits."""
    front = [entry for entry in _in_order(found) if entry["name"] in found["front"]]
    entries = [*filter(None, [found["default"]]), *(front or _in_order(found)[:3])]
    return _rows(found, entries, _asked_for(found))


def aims(found: Found) -> str:
    """An optimisation's objectives and limits."""
    search, labels = found["optimise"], {metric["key"]: metric_label(metric) for metric in found["metrics"]}
    wishes = {
        "Maximise": [labels[key] for key in search["maximise"]],
        "Minimise": [labels[key] for key in search["minimise"]],
        "Limits": [f"{labels[key]}, {_between(*ends)}" for key, ends in search["limits"].items()],
    }
    return " ".join(f"{wish}: {'; '.join(figures)}." for wish, figures in wishes.items() if figures)


def _between(low: float, high: float) -> str:
    if math.isinf(low):
        return f"at most {high:,g}"
    return f"at least {low:,g}" if math.isinf(high) else f"from {low:,g} to {high:,g}"


def explained(fit: Found) -> str:
    if fit["spare_variants"]:
        return f"which explains {fit['variance_explained']:.0%} of its variance"
    return "which has as many unknowns as there are variants, so nothing shows whether a straight line holds"


def verdict(found: Found) -> str:
    if found["optimise"]:
        return _search_verdict(found)
    done, metric = [entry for entry in _in_order(found) if entry["rank"]], found["metrics"][0]
    best, worst = (f"{entry['name']}, with {_cells(entry, [metric])[0]}" for entry in (done[0], done[-1]))
    return f"{metric_label(metric)}: the best is {best}. The worst is {worst}."


def _search_verdict(found: Found) -> str:
    failed, default = sum(entry["status"] == "failed" for entry in found["variants"]), found["default"]
    designs = f"{len(found['variants'])} designs" + (f" ({failed} failed)" if failed else "")
    if not found["front"]:
        return f"None of the {designs} is within the limits."
    unbeaten = f"Of {designs}, the front holds {len(found['front'])}."
    if default is None:
        return f"{unbeaten} The default failed, so there is nothing to set them against."
    outside = "" if default["within_limits"] else " The default is outside the limits."
    if not found["beats_default"]:
        unbeaten += " None beats the default in every objective."
    best = next(entry for entry in found["variants"] if entry["name"] == (found["beats_default"] or found["front"])[0])
    objectives = {*found["optimise"]["maximise"], *found["optimise"]["minimise"]}
    gains = "; ".join(_gain(metric, default, best) for metric in found["metrics"] if metric["key"] in objectives)
    losses = f" It is worse in these zones: {zones_in_words(best['worse_zones'])}." if best["worse_zones"] else ""
    return f"{unbeaten} Against the default, {best['name']} gives: {gains}.{_under_draws(found, best)}{losses}{outside}"


def _under_draws(found: Found, design: Found) -> str:
    drawn = found["assumptions"]
    if not drawn or design["name"] not in drawn["keeps_gains"]:
        return ""
    held = round(drawn["keeps_gains"][design["name"]] * drawn["draws"])
    return f" What it gains holds in {held} of {drawn['draws']} draws of the assumed constants."


def _gain(metric: Found, default: Found, design: Found) -> str:
    was, now = (entry["metrics"][metric["key"]] for entry in (default, design))
    has_ratio = was and now and 0 < was * now < math.inf and not isinstance(was, bool)
    change = f"{metric_text(metric, was)} to {metric_text(metric, now)} {metric['unit']}".rstrip()
    return f"{metric['label']} from {change}" + (f" (× {rounded(now / was, 3)})" if has_ratio else "")


def draw_sentences(found: Found) -> list[str]:
    if found["assumptions"] is None:
        return ["An [assumptions] table in study.toml tries the ranking under other values of the assumed constants."]
    return ranking_sentences(found["assumptions"], 'vary = "all"')


def zone_warnings(found: Found) -> list[str]:
    """Of an optimisation, only the front: nobody would build the others."""
    entries = [each for each in _in_order(found) if not found["optimise"] or each["name"] in found["front"]]
    lines = [
        f"{entry['name']} is worse than {found['baseline']} in these zones: {zones_in_words(entry['worse_zones'])}."
        for entry in entries
        if entry["worse_zones"]
    ]
    more = [f"So are {len(lines) - _MOST_NAMED} more: see study.csv."] if len(lines) > _MOST_NAMED else []
    return lines[:_MOST_NAMED] + more
