"""The inverse of the inflated tire's tangent.

In each plane's own frame that tangent is block-circulant. An FFT round the tire splits it into section problems
A0 + A1 e^(iθ) + A1ᵀ e^(−iθ), which are factorised once. The factors are kept in single precision, since they
only precondition. Vectors are not: rounding would make the operator nonlinear, and stall GMRES.
"""

from collections.abc import Callable

import numpy as np
import scipy.fft

from ...meshes.tire.revolve import frames
from ..errors import SolveError
from ..threads import shared_out
from .block_cholesky import LANES, Elimination, backward, factorise, forward, from_lanes, in_lanes
from .matrix import RingMatrix

# Transposing into lanes is several times quicker in pieces that fit the processor's cache.
_NUMBERS_IN_A_PIECE = 2**16


class FourierInverse:
    """Vectors are (node, 3, plane), in each plane's frame. `probes` are the section nodes that may get springs."""

    def __init__(self, one_sector: RingMatrix, held: np.ndarray, sectors: int, probes: np.ndarray) -> None:
        pattern = one_sector.pattern
        self._sectors = sectors
        self._plan = plan = Elimination.of(pattern.rows, pattern.columns, pattern.nodes)
        self._modes, self._all = np.arange(sectors // 2 + 1), np.arange(pattern.nodes)
        self._probes = plan.rank[probes]
        self._reach = plan.reach(self._probes)
        self._factors = np.zeros((-(-len(self._modes) // LANES), len(plan.rows), 18 * LANES), np.float32)
        self._work = np.empty((2, len(self._factors), pattern.nodes, 6 * LANES))
        same_plane, ahead, behind = self._lower_triangles(one_sector, held)

        def factorise_modes(share: np.ndarray) -> None:
            for mode in share:
                phase = np.exp(2j * np.pi * mode / sectors)
                blocks = same_plane + phase * ahead + behind / phase
                if not factorise(plan.starts, plan.rows, blocks):
                    raise SolveError(
                        f"the inflated tire is unstable: it buckles in {mode} waves round the circumference."
                    )
                numbers = blocks.reshape(-1, 9).view(float)
                numbers[abs(numbers) < 1e-20] = 0  # Subnormal numbers would slow the sweeps a hundredfold.
                self._factors[mode // LANES, :, mode % LANES :: LANES] = numbers

        shared_out(factorise_modes, self._modes)
        self._compliance = self._probe_compliance()

    def solve(self, forces: np.ndarray, springs: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        """Displacements under `forces` less `springs(u)`, where u is the probes' displacement without the springs."""
        spectrum, scratch = self._work
        self._to_modes(forces, spectrum, self._plan.rank)
        self._sweep(forward, self._all, spectrum)
        np.copyto(scratch, spectrum)
        self._sweep(backward, self._reach, scratch)
        reactions = springs(self._to_planes(scratch, self._probes))
        scratch.fill(0)
        self._to_modes(reactions, scratch, self._probes)
        self._sweep(forward, self._reach, scratch)
        spectrum -= scratch
        self._sweep(backward, self._all, spectrum)
        return self._to_planes(spectrum, self._plan.rank)

    def compliance(self, probes: np.ndarray, planes: np.ndarray) -> np.ndarray:
        """The displacements (point, 3, point, 3) of these points under unit forces on them."""
        between = np.empty((len(probes), 3, len(probes), 3))
        groups = [(plane, np.flatnonzero(planes == plane)) for plane in np.unique(planes)]
        for plane, points in groups:
            for other_plane, others in groups:
                apart = (plane - other_plane) % self._sectors
                mirrored = apart > self._sectors // 2
                block = (
                    self._compliance[self._sectors - apart].transpose(2, 3, 0, 1)
                    if mirrored
                    else self._compliance[apart]
                )
                between[points[0] : points[-1] + 1, :, others[0] : others[-1] + 1] = block[probes[points]][
                    :, :, probes[others]
                ]
        return between

    def _to_modes(self, vector: np.ndarray, spectrum: np.ndarray, rows: np.ndarray) -> None:
        """Transform the vector's nodes into these rows of the spectrum."""

        def transform(piece: slice) -> None:
            spectrum[:, rows[piece]] = in_lanes(np.asarray(scipy.fft.rfft(vector[piece])))

        self._in_pieces(transform, len(rows))

    def _to_planes(self, spectrum: np.ndarray, rows: np.ndarray) -> np.ndarray:
        vector = np.empty((len(rows), 3, self._sectors))

        def transform(piece: slice) -> None:
            modes = from_lanes(spectrum[:, rows[piece]], len(self._modes))
            vector[piece] = np.asarray(scipy.fft.irfft(modes, self._sectors))

        self._in_pieces(transform, len(rows))
        return vector

    def _in_pieces(self, work: Callable[[slice], None], nodes: int) -> None:
        size = max(_NUMBERS_IN_A_PIECE // (3 * self._sectors), 1)
        shared_out(lambda starts: [work(slice(start, start + size)) for start in starts], np.arange(0, nodes, size))

    def _sweep(self, sweep: Callable[..., None], columns: np.ndarray, spectrum: np.ndarray) -> None:
        plan = self._plan
        shared_out(
            lambda share: sweep(share, columns, plan.starts, plan.rows, self._factors, spectrum),
            np.arange(len(spectrum)),
        )

    def _lower_triangles(self, one_sector: RingMatrix, held: np.ndarray) -> np.ndarray:
        """A0, A1 and A1ᵀ in the factor's pattern, with held nodes cut loose."""
        pattern, plan = one_sector.pattern, self._plan
        turn = frames(np.array(2 * np.pi / self._sectors))
        first, second = one_sector.blocks[..., 0], one_sector.blocks[..., 1]
        blocks = np.where(pattern.offsets[:, None, None] == 0, first + turn.T @ second @ turn, first @ turn)
        blocks[held[pattern.rows] | held[pattern.columns]] = 0
        rows, columns = plan.rank[pattern.rows], plan.rank[pattern.columns]
        parts = np.zeros((3, len(plan.rows), 3, 3))
        for row, column, part, block in (
            (rows, columns, pattern.offsets, blocks),
            (columns, rows, 2 * pattern.offsets, blocks.swapaxes(1, 2)),
        ):
            lower = row >= column
            np.add.at(parts, (part[lower], plan.blocks_at(row[lower], column[lower])), block[lower])
        parts[0, plan.starts[plan.rank[held]]] = np.eye(3)
        return parts

    def _probe_compliance(self) -> np.ndarray:
        """(planes apart, probe, 3, probe, 3), up to half way round, from a unit force on each probe in turn."""
        plan, reach, count = self._plan, self._reach, len(self._probes)
        # The same factors, renumbered within the reach, keep the right-hand sides short.
        kept = np.flatnonzero(np.isin(self._all, reach).repeat(np.diff(plan.starts)))
        starts, rows = np.cumsum([0, *np.diff(plan.starts)[reach]]), np.searchsorted(reach, plan.rows[kept])
        factors, probes = np.ascontiguousarray(self._factors[:, kept]), np.searchsorted(reach, self._probes)
        groups, columns = np.arange(len(factors)), np.arange(len(reach))
        compliance = np.empty((len(self._modes), count, 3, count, 3), np.float32)

        def respond(share: np.ndarray) -> None:
            for probe, component in zip(*np.divmod(share, 3), strict=True):
                x = np.zeros((len(groups), len(reach), 6 * LANES))
                x[:, probes[probe], 2 * component * LANES : (2 * component + 1) * LANES] = 1
                forward(groups, paths[probe], starts, rows, factors, x)
                backward(groups, columns, starts, rows, factors, x)
                moved = np.asarray(scipy.fft.irfft(from_lanes(x[:, probes], len(self._modes)), self._sectors))
                compliance[..., probe, component] = np.moveaxis(moved[..., : len(self._modes)], -1, 0)

        paths = [np.searchsorted(reach, plan.reach(self._probes[[probe]])) for probe in range(count)]
        shared_out(respond, np.arange(3 * count))
        return compliance
