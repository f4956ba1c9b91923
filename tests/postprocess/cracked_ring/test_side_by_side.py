import threading

import numpy as np
import pytest

from durafem.meshes.cracked.cracks import Crack
from durafem.meshes.cracked.ring import DrumRing
from durafem.postprocess.cracked_ring.side_by_side import side_by_side
from durafem.solvers import threads


@pytest.fixture(autouse=True)
def _two_threads(monkeypatch):
    monkeypatch.setattr(threads, "thread_count", lambda: 2)


def test_two_threads_give_the_meshes_of_one_in_order_and_only_the_caller_reports():
    both, reporters = threading.Barrier(2, timeout=30), set()

    def meshed(depth):
        return DrumRing(200, 16).mesh((Crack(np.array([[200.0, 0], [200 + depth, 0]]), False),), 0.5).points

    def together(depth):
        both.wait()
        return meshed(depth)

    depths = [1.0, 2.0, 4.0, 8.0]
    found = side_by_side(together, depths, lambda _: reporters.add(threading.current_thread()))
    assert all(np.array_equal(points, meshed(depth)) for points, depth in zip(found, depths, strict=True))
    assert reporters == {threading.current_thread()}


def test_a_failure_on_the_other_thread_reaches_the_caller():
    both, caller = threading.Barrier(2, timeout=30), threading.current_thread()

    def solve(_):
        both.wait()
        if threading.current_thread() is not caller:
            raise ArithmeticError

    with pytest.raises(ArithmeticError):
        side_by_side(solve, range(2), lambda _: None)
