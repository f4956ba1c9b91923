import numpy as np
import pytest

from durafem.solvers import threads
from durafem.solvers.krylov import Accuracy, Gmres

# Longer than one block of the sums, and as widely spread as a preconditioned tire's eigenvalues.
SLOPES = np.geomspace(0.05, 10, 20_000).astype(np.float32)
RIGHT = np.random.default_rng(0).normal(size=len(SLOPES)).astype(np.float32)


def multiply(vector):
    return SLOPES * (vector + np.float32(0.05) * np.roll(vector, 1))


def solved(accuracy, most_steps=120, operator=multiply, right=RIGHT):
    return Gmres(len(right), most_steps).solve(operator, right, accuracy)


@pytest.mark.parametrize(
    ("accuracy", "allowed"), [(Accuracy(1e-4), 1e-4 * np.linalg.norm(RIGHT)), (Accuracy(0.5, ceiling=0.1), 0.1)]
)
def test_the_true_residual_is_as_small_as_was_asked_and_is_the_one_returned(accuracy, allowed):
    found = solved(accuracy)
    residual = RIGHT - multiply(found.solution.astype(float))
    assert 0.5 * allowed < np.linalg.norm(residual) < 1.01 * allowed
    assert np.linalg.norm(found.residual - residual) < 0.05 * allowed


def test_no_load_gives_no_move():
    assert not solved(Accuracy(1e-4), right=0 * RIGHT).solution.any()


def test_a_solve_that_gets_nowhere_returns_nothing():
    assert solved(Accuracy(1e-4), most_steps=2) is None
    assert solved(Accuracy(1e-4), operator=lambda vector: np.nan * vector) is None


def test_the_answer_does_not_depend_on_the_threads(monkeypatch):
    answers = []
    for count in (1, 3):
        monkeypatch.setattr(threads, "thread_count", lambda count=count: count)
        answers.append(solved(Accuracy(1e-3)).solution)
    assert np.array_equal(*answers)
