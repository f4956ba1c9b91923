"""The inflated tire's tangent, factorised as L Lᴴ.

In each plane's own frame that tangent is block-circulant. A Fourier transform splits it into section problems
A0 + A1 e^(iθ) + A1ᵀ e^(−iθ), which are factorised once. The factors only precondition, so single precision serves.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...meshes.tire.revolve import frames, plane_angles
from ..errors import SolveError
from ..threads import shared_out
from .block_cholesky import LANES, Elimination, backward, factorise, forward
from .matrix import RingMatrix

# Fixed, so that rounding does not depend on the number of threads.
_NODES_AT_ONCE = 256


def _transform(sectors: int) -> np.ndarray:
    """The orthonormal real Fourier transform into the sweeps' lanes: (group, 2 · lane, plane).

    At a tire's few sectors, one matrix product is quicker than an FFT and the transposing that it needs.
    """
    modes = np.arange(-(-(sectors // 2 + 1) // LANES) * LANES).reshape(-1, 1, LANES, 1)
    angles, is_real = modes * plane_angles(sectors), 2 * modes % sectors == 0
    waves = np.concatenate([np.cos(angles), -np.sin(angles) * ~is_real], axis=1) * (2 * modes <= sectors)
    return (waves * np.sqrt(np.where(is_real, 1, 2) / sectors)).reshape(len(modes), -1, sectors).astype(np.float32)


class FourierFactors:
    """Fields are (node, 3, plane), in each plane's frame. `probes` are the section nodes that may get springs.

    Between L⁻¹ and L⁻ᴴ stands a spectrum of this `shape`, whose squared length is twice the field's energy.
    """

    def __init__(self, one_sector: RingMatrix, held: np.ndarray, sectors: int, probes: np.ndarray) -> None:
        pattern = one_sector.pattern
        self._sectors, self._probes, self._waves = sectors, probes, _transform(sectors)
        self._plan = plan = Elimination.of(pattern.rows, pattern.columns, pattern.nodes)
        self._modes, self._all = np.arange(sectors // 2 + 1), np.arange(pattern.nodes)
        self._order, self._reach = np.argsort(plan.rank), plan.reach(plan.rank[probes])
        self._factors = np.zeros((len(self._waves), len(plan.rows), 18 * LANES), np.float32)
        self._sweep = (plan.starts, self._order[plan.rows], self._factors)
        self.shape = (len(self._waves), pattern.nodes, 6 * LANES)
        same_plane, ahead, behind = self._lower_triangles(one_sector, held)
        pulls = [((each.weights * ~held)[self._order], each.harmonics(sectors)) for each in one_sector.waves]

        def factorise_modes(share: np.ndarray) -> None:
            for mode in share:
                phase = np.exp(2j * np.pi * mode / sectors)
                blocks = same_plane + phase * ahead + behind / phase
                for weights, harmonics in pulls:
                    blocks[plan.starts[:-1]] -= weights[:, None, None] * harmonics[..., mode]
                if not factorise(plan.starts, plan.rows, blocks):
                    raise SolveError(
                        f"the inflated tire is unstable: it buckles in {mode} waves round the circumference."
                    )
                numbers = blocks.reshape(-1, 9).view(float)
                numbers[abs(numbers) < 1e-12] = 0  # Subnormal numbers would slow the sweeps a hundredfold.
                self._factors[mode // LANES, :, mode % LANES :: LANES] = numbers

        shared_out(factorise_modes, self._modes)

    def spectrum_of(self, forces: np.ndarray, springs: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        """L⁻¹ of `forces` less `springs(u)`, where u is the probes' displacement without the springs."""
        spectrum, scratch = np.empty((2, *self.shape), np.float32)
        reached, probes = self._order[self._reach], self._probes

        def towards_the_probes(groups: np.ndarray) -> None:
            for group in groups[:, None]:
                self._to_spectrum(forces, group[0], spectrum[group[0]])
                forward(group, self._all, *self._sweep, spectrum)
                scratch[group, reached] = spectrum[group, reached]
                backward(group, self._reach, *self._sweep, scratch)

        def back_from_them(groups: np.ndarray) -> None:
            for group in groups[:, None]:
                scratch[group, reached] = 0
                scratch[group, probes] = self._to_spectrum(reactions, group[0], np.empty_like(scratch[0, probes]))
                forward(group, self._reach, *self._sweep, scratch)
                spectrum[group, reached] -= scratch[group, reached]

        shared_out(towards_the_probes, np.arange(len(spectrum)))
        reactions = springs(self._to_planes(scratch[:, probes]))
        shared_out(back_from_them, np.arange(len(spectrum)))
        return spectrum

    def field_of(self, spectrum: np.ndarray) -> np.ndarray:
        """The displacements L⁻ᴴ of a spectrum."""
        swept, moved = spectrum.copy(), np.empty((len(self._all), 3, self._sectors), np.float32)
        shared_out(lambda groups: backward(groups, self._all, *self._sweep, swept), np.arange(len(swept)))

        def fill(starts: np.ndarray) -> None:
            for start in starts:
                run = slice(start, start + _NODES_AT_ONCE)
                moved[run] = self._to_planes(swept[:, run])

        shared_out(fill, self._all[::_NODES_AT_ONCE])
        return moved

    def compliance(self, probes: np.ndarray, planes: np.ndarray) -> np.ndarray:
        """The displacements (point, 3, point, 3) of these points under unit forces on them."""
        between = np.empty((len(probes), 3, len(probes), 3), np.float32)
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

    def _to_spectrum(self, field: np.ndarray, group: int, out: np.ndarray) -> np.ndarray:
        np.matmul(field.reshape(-1, self._sectors), self._waves[group].T, out=out.reshape(-1, 2 * LANES))
        return out

    def _to_planes(self, spectrum: np.ndarray) -> np.ndarray:
        waves = self._waves.reshape(-1, self._sectors)
        lanes = spectrum.reshape(len(spectrum), -1, 2 * LANES).swapaxes(0, 1).reshape(-1, len(waves))
        return (lanes @ waves).reshape(-1, 3, self._sectors)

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

    @cached_property
    def _compliance(self) -> np.ndarray:
        """(planes apart, probe, 3, probe, 3), up to half way round, from a unit force on each probe in turn."""
        plan, probes, count = self._plan, self._probes, len(self._probes)
        paths = [plan.reach(plan.rank[[probe]]) for probe in probes]
        responses = np.empty((len(self._waves), 3 * count, count, 6 * LANES), np.float32)

        def respond(groups: np.ndarray) -> None:
            x, reached = np.empty(self.shape, np.float32), self._order[self._reach]
            for group in groups[:, None]:
                for probe, component in np.ndindex(count, 3):
                    x[group, reached] = 0
                    x[group[0], probes[probe]].reshape(3, -1)[component] = self._waves[group[0], :, 0]
                    forward(group, paths[probe], *self._sweep, x)
                    backward(group, self._reach, *self._sweep, x)
                    responses[group, 3 * probe + component] = x[group, probes]

        shared_out(respond, np.arange(len(self._waves)))
        moved = self._to_planes(responses)[..., : len(self._modes)]
        return moved.reshape(count, 3, count, 3, -1).transpose(4, 2, 3, 0, 1).copy()
