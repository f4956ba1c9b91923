"""Whether a ranking survives other values of the assumed constants, all drawn at once and alike for every design."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np

from ..case.load import Case
from ..case.schema import USERS_OWN
from ..results.read import Results
from .asked import Asked
from .constants import constants_of
from .trials import Changes, TooSlowError, Trial, case_behind, is_plainly_too_slow, run_trials

# Runs each case as it is and with each of its changes, for these keys of the summary.
Evaluate = Callable[[Sequence[Case[Any]], Sequence[Sequence[Changes]], Sequence[str]], list[list[Trial]]]

# Figures that differ by less are tied.
_TIE = 1e-9
# A stored figure that comes out otherwise by more was made by another model.
_REPEATS_TO = 0.01


def ranking_under_draws(
    runs: Sequence[Results],
    names: Sequence[str],
    metrics: Sequence[dict[str, Any]],
    asked: Asked,
    evaluate: Evaluate | None = None,
    report: Callable[[str], None] = lambda _: None,
    objectives: Collection[str] = (),
) -> dict[str, Any]:
    """The `assumptions` of comparison.json and study.json. The first run is the baseline.

    `keeps_gains` judges the metrics that are `objectives` together. It is empty where the draws move none of them.
    """
    cases = [case_behind(run) for run in runs]
    split = [constants_of(case, run.contents["inputs"], asked) for case, run in zip(cases, runs, strict=True)]
    own = [{each.assumed.key: each for each in varied} for varied, _ in split]
    shared = _varied_in_all(runs, own, asked)
    found = {
        "varied": list(shared.values()),
        "not_varied": list(dict.fromkeys(each.assumed.label for _, left in split for each in left)),
        "too_slow": False,
        "draws": 0,
        "rankings": [],
        "keeps_gains": {},
        "faults": [],
    }
    if not shared:
        return found
    shares = _latin_hypercube(asked.draws, len(shared), asked.seed)
    changes = [[_drawn(each, dict(zip(shared, row, strict=True))) for row in shares] for each in own]
    keys, budget_s = [metric["key"] for metric in metrics], asked.budget_s / len(runs)
    if any(is_plainly_too_slow(run.summary["timings_s"], asked.draws, budget_s) for run in runs):
        return found | {"too_slow": True}
    try:
        trials = (
            evaluate(cases, changes, keys)
            if evaluate
            else [run_trials(*each, keys, budget_s, report) for each in zip(cases, changes, strict=True)]
        )
    except TooSlowError:
        return found | {"too_slow": True}
    return found | _judged(runs, names, metrics, trials, objectives)


def _varied_in_all(runs: Sequence[Results], own: Sequence[dict[str, Any]], asked: Asked) -> dict[str, str]:
    """Labels by key. A constant that is the user's own in one design belongs to the design, and is held in all."""
    held = {entry["key"] for run in runs for entry in run.contents["inputs"] if entry["source"] == USERS_OWN}
    labels = {key: constant.assumed.label for constants in own for key, constant in constants.items()}
    return {key: label for key, label in labels.items() if key not in held or key in asked.ranges}


def _latin_hypercube(count: int, dimensions: int, seed: int) -> list[list[float]]:
    """The middle of each of `count` equal slices, once in each dimension."""
    slices = np.tile((np.arange(count) + 0.5)[:, None] / count, dimensions)
    return np.random.default_rng(seed).permuted(slices, axis=0).tolist()


def _drawn(constants: dict[str, Any], shares: dict[str, float]) -> Changes:
    return {
        key: value
        for name, share in shares.items()
        if name in constants
        for key, value in constants[name].at(share).items()
    }


def _judged(
    runs: Sequence[Results],
    names: Sequence[str],
    metrics: Sequence[dict[str, Any]],
    trials: list[list[Trial]],
    objectives: Collection[str],
) -> dict[str, Any]:
    stored = np.array([[run.figure(metric["key"]) for metric in metrics] for run in runs], float)
    for name, figures, (again, *_) in zip(names, stored, trials, strict=True):
        if isinstance(again, str):
            return {"faults": [f"No constants were drawn, since {name} does not run again: {again}"]}
        if not np.allclose(again, figures, rtol=_REPEATS_TO, atol=0):
            return {"faults": [f"No constants were drawn, since {name} now gives other figures. Run it again."]}
    draws = list(zip(*trials, strict=True))[1:]
    reasons = [reason for draw in draws if (reason := next((each for each in draw if isinstance(each, str)), None))]
    faults = [f"{len(reasons)} of {len(draws)} draws are left out. The first: {reasons[0]}"] if reasons else []
    values = np.array([draw for draw in draws if not any(isinstance(each, str) for each in draw)], float)
    if not len(values):
        return {"faults": faults}
    rankings = [_ranking(each, names, stored[:, at], values[..., at]) for at, each in enumerate(metrics)]
    aims = [at for at, metric in enumerate(metrics) if metric["key"] in objectives]
    signs, moves = np.array([sign_of(metrics[at]) for at in aims]), any(rankings[at]["moves"] for at in aims)
    gains = _keeps_gains(names, signs * stored[:, aims], signs * values[..., aims]) if moves else {}
    return {"draws": len(values), "rankings": rankings, "keeps_gains": gains, "faults": faults}


def sign_of(metric: dict[str, Any]) -> int:
    """-1 where less is better, and otherwise 1."""
    return -1 if metric["more_is_better"] is False else 1


def _orders(values: np.ndarray) -> np.ndarray:
    """(..., run, other): 1 where the run's figure is the larger, -1 where the smaller, and 0 for a tie."""
    own, other = values[..., :, None], values[..., None, :]
    return np.where(np.isclose(own, other, rtol=_TIE, atol=0), 0, np.where(own > other, 1, -1))


def _ranking(metric: dict[str, Any], names: Sequence[str], stored: np.ndarray, drawn: np.ndarray) -> dict[str, Any]:
    """Shares of the draws, from the figures as `stored` (run,) and as `drawn` (draw, run)."""
    ranked, orders = sign_of(metric) * _orders(stored), sign_of(metric) * _orders(drawn)
    designs = [
        {
            "name": name,
            "is_best": bool((ranked[at] >= 0).all()),
            "best": (orders[:, at] >= 0).all(axis=-1).mean(),
            "beats_first": (orders[:, at, 0] > 0).mean(),
            "ratio_to_first": _ratio_range(drawn[:, at], drawn[:, 0]),
        }
        for at, name in enumerate(names)
    ]
    return {
        "metric": metric,
        "moves": not np.allclose(drawn, stored, rtol=1e-6, atol=0),
        "holds": (orders == ranked).all(axis=(1, 2)).mean(),
        "designs": designs,
    }


def _keeps_gains(names: Sequence[str], stored: np.ndarray, drawn: np.ndarray) -> dict[str, float]:
    """For each run that beats the first in some objective, the share of draws in which it stands no worse in any.

    `stored` is (run, objective) and `drawn` (draw, run, objective), both turned so that more is better.
    """
    was, now = (_orders(each.swapaxes(-1, -2))[..., 0] for each in (stored, drawn))
    shares = (now >= was).all(axis=1).mean(axis=0)
    return {name: float(shares[at]) for at, name in enumerate(names) if (was[:, at] > 0).any()}


def _ratio_range(values: np.ndarray, first: np.ndarray) -> list[float] | None:
    """The least and the largest. None unless every draw has a ratio."""
    if not ((first > 0) & (first < math.inf) & (values < math.inf)).all():
        return None
    return [float((values / first).min()), float((values / first).max())]
