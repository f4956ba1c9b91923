"""A study's variants in order, with those that no other beats."""

from dataclasses import dataclass, field
from typing import Any

from ..assumptions.draws import sign_of
from ..comparison.tables import shared_metrics
from ..comparison.zones import worse_zones
from ..errors import InputError
from ..results.read import Results
from ..text import suggestion
from .goals import Goals, goals_of
from .plan import Plan
from .runner import Row

Metric = dict[str, Any]


@dataclass
class Entry:
    """A variant. A key that it leaves alone shows the value that it ran with."""

    row: Row
    keys: dict[str, Any]
    figures: dict[str, float]
    rank: int | None = None
    is_within_limits: bool = False
    is_unbeaten: bool = False
    worse_zones: list[dict[str, Any]] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.row.variant.name

    @property
    def results(self) -> Results | None:
        return self.row.results


@dataclass(frozen=True)
class Ranking:
    """`entries` are in the study's order. `metrics` start with the ranked figure, then the one plotted against it."""

    entries: list[Entry]
    metrics: list[Metric]
    goals: Goals
    default: Entry | None

    @property
    def done(self) -> list[Entry]:
        """The best first."""
        return sorted((entry for entry in self.entries if entry.rank), key=lambda entry: entry.rank or 0)

    @property
    def front(self) -> list[Entry]:
        return [entry for entry in self.done if entry.is_unbeaten]

    @property
    def baseline(self) -> Entry:
        """An optimisation's default design, or else the first variant that finished."""
        return self.default or next(entry for entry in self.entries if entry.results)

    @property
    def beating_default(self) -> list[Entry]:
        """The designs of the front that are as good as the default in every objective, and better in one."""
        return [each for each in self.front if self.default and self.goals.beats(each.figures, self.default.figures)]

    def judged_by(self) -> list[Metric]:
        """The objectives, and the limited figures that have a better side, such as a least life."""
        return [each for each in self.metrics if each["key"] in self.goals.keys and each["more_is_better"] is not None]

    def leaders(self, count: int) -> list[Entry]:
        """The baseline, then the best of the others."""
        if not self.done:
            return []
        best = [*self.beating_default, *self.front] if self.default and self.front else self.done
        others = {id(entry): entry for entry in best if entry is not self.baseline}
        return [self.baseline, *list(others.values())[:count]]


def ranked(plan: Plan, rows: list[Row], default: Row | None) -> Ranking:
    """Designs within the limits come before the others."""
    keys = list(dict.fromkeys(key for row in rows for key in row.variant.changes))
    if not any(row.results for row in rows):
        return Ranking([_entry(row, keys, []) for row in rows], [], Goals({}), None)
    metrics, goals = _metrics_and_goals(plan, [row.results for row in (*rows, default) if row and row.results])
    entries = [_entry(row, keys, metrics) for row in rows]
    ranking = Ranking(entries, metrics, goals, _entry(default, keys, metrics) if default and default.results else None)
    done, baseline = [entry for entry in entries if entry.results], ranking.baseline
    sign, key = sign_of(metrics[0]), metrics[0]["key"]
    done.sort(key=lambda entry: (goals.excess(entry.figures), -sign * entry.figures[key]))
    for rank, (entry, is_unbeaten) in enumerate(
        zip(done, goals.unbeaten([each.figures for each in done]), strict=True), 1
    ):
        entry.rank, entry.is_unbeaten = rank, is_unbeaten
    for entry in (*done, baseline):
        assert entry.results is not None
        assert baseline.results is not None
        entry.is_within_limits = not goals.excess(entry.figures)
        entry.worse_zones = worse_zones(baseline.results, entry.results)
    return ranking


def _entry(row: Row, keys: list[str], metrics: list[Metric]) -> Entry:
    used = {entry["key"]: entry["value"] for entry in row.results.contents["inputs"]} if row.results else {}
    figures = {metric["key"]: row.results.figure(metric["key"]) for metric in metrics} if row.results else {}
    return Entry(row, {key: row.variant.changes.get(key, used.get(key)) for key in keys}, figures)


def _metrics_and_goals(plan: Plan, runs: list[Results]) -> tuple[list[Metric], Goals]:
    by_key = {metric["key"]: metric for metric in shared_metrics(runs)}
    goals = goals_of(plan.keys.optimise) if plan.keys.optimise else Goals({})
    for key in goals.keys:
        metric = by_key.get(key, {"key": key, "label": key, "unit": "", "more_is_better": None})
        by_key[key] = metric | ({"more_is_better": goals.signs[key] > 0} if key in goals.signs else {})
    if not by_key:
        raise InputError(f"{plan.file}: the variants have no figure in common to rank by. Their results are kept.")
    first = _chosen(plan, by_key, "rank_by") or next(iter([*goals.keys, *by_key]))
    rivals = [key for key in by_key if key != first]
    costs = [key for key in rivals if by_key[key]["more_is_better"] is False]
    usual = [*(key for key in goals.keys if key != first), *costs, *rivals[-1:], first]
    second = _chosen(plan, by_key, "trade_off") or usual[0]
    if not plan.keys.optimise:
        has_a_side = by_key[second]["more_is_better"] is not None
        goals = Goals({key: sign_of(by_key[key]) for key in (first, second)[: 1 + has_a_side]})
    order = dict.fromkeys([first, second, *goals.keys, *by_key])
    return [by_key[key] for key in order], goals


def _chosen(plan: Plan, by_key: dict[str, Metric], option: str) -> str | None:
    wanted = getattr(plan.keys, option)
    if wanted is not None and wanted not in by_key:
        raise InputError(
            f"{plan.file}: {option}: the variants have no {wanted}. "
            f"{suggestion(wanted, by_key)} Their results are kept."
        )
    return wanted
