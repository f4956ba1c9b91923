"""The drum's stop: its loads, its stress and its heat."""

import dataclasses
from collections.abc import Iterator

import numpy as np
from skfem import Basis, ElementLineP2, ElementTriP2, FacetBasis, MeshLine, MeshTri, condense, solve

from ...meshes.cracked.ring import DrumRing, Roughness
from ...postprocess.stress.point_stress import stress_responses
from ...solvers.conduction import Transient, conduction, product
from ...solvers.drum.heat import DrumTemperature, Thermal
from ...solvers.drum.loaded import Braking, LoadedRing
from ...solvers.drum.stop import Shoes, Stop
from ..parts.drum.schema import Schema
from ..parts.drum.stops import stop_at
from .checks import Check
from .cracks import IRON

_RING = DrumRing(200, 16)


def _shipped_stop() -> Stop:
    return stop_at(Schema(format=1, kind="drum"), 5.0)


def _bore_hoop(ring: DrumRing, stop: Stop, cell: float, refine: float = 1.0) -> np.ndarray:
    point = np.array([[ring.bore_radius(0), 0]])
    loaded = LoadedRing(ring.mesh((), refine, [(point[0], cell)]), ring.bore, IRON, stop.shoes)
    hoop = stress_responses(loaded.body, point)[1]
    return loaded.histories([hoop], [Braking(stop, None)], np.zeros(1)).ravel()[1:-1]


def stop_and_stress() -> Iterator[Check]:
    stop, source = _shipped_stop(), "by hand, from the vehicle"
    yield Check("shoe pressure, MPa", stop.pressure, 0.819, 1e-3, source)
    yield Check("work of a stop, kJ", stop.work(200, 140) / 1000, 157, 5e-3, source)
    yield Check("turns in a stop", stop.turns, 4.2, 0.012, source)
    hoop = _bore_hoop(_RING, stop, 0.2) / stop.pressure
    for name, ours, reference in (("least", hoop.min(), -188.7), ("largest", hoop.max(), 224.5)):
        yield Check(
            f"{name} cold hoop stress at the bore, per MPa", ours, reference, 0.02, "an independent ring solution"
        )


def wavy_bore() -> Iterator[Check]:
    stop, waves = Stop(Shoes(1, 2 * np.pi, 0.0), 1.0, 1.0, 1.0), 1024
    length = 2 * np.pi * _RING.bore / waves
    # The bore is a polygon. That adds 0.3 % here on the default mesh, and a quarter of it on the halved one.
    smooth = _bore_hoop(_RING, stop, 0.2, refine=2)[0]
    yield Check(
        "hoop stress under even pressure, on halved cells", smooth, (216**2 + 200**2) / (216**2 - 200**2), 2e-3, "Lamé"
    )
    heights = 0.005 * length * np.cos(2 * np.pi * np.arange(waves * 256) / 256)
    wavy = _bore_hoop(
        dataclasses.replace(_RING, roughness=Roughness(heights, length / 4)), stop, length / 30, refine=2
    )[0]
    yield Check(
        "stress concentration at A/Λ = 0.005", wavy / smooth, 1 + 4 * np.pi * 0.005, 0.01, "first order, 1 + 4πA/Λ"
    )


def nafems() -> Iterator[Check]:
    bar, film = Basis(MeshLine(np.linspace(0, 0.1, 21)), ElementLineP2()), 1e9
    ends = np.eye(bar.N)[[0, 20]]
    conductance = conduction.assemble(bar, k=35, girth=1).toarray() + film * np.diag(ends.sum(axis=0))
    system = Transient(7200 * 440.5 * product.assemble(bar, girth=1).toarray(), conductance[None], film * ends[1])
    times = np.linspace(0, 32, 129)
    history = system.temperatures(system.amplitudes(times, 100 * np.sin(np.pi * times / 40)[:, None]))
    yield Check("T3, transient bar, °C", history[-1, 0, 16], 36.6, 0.01, "NAFEMS")
    mesh = MeshTri.init_tensor(np.linspace(0, 0.6, 25), np.linspace(0, 1, 41))
    plate = Basis(mesh, ElementTriP2())
    cooled = FacetBasis(mesh, plate.elem, facets=mesh.facets_satisfying(lambda x: (x[0] > 0.599) | (x[1] > 0.999)))
    matrix = conduction.assemble(plate, k=52, girth=1) + 750 * product.assemble(cooled, girth=1)
    base = plate.get_dofs(lambda x: x[1] == 0)
    heat = solve(*condense(matrix, plate.zeros(), x=plate.zeros() + 100, D=base))  # pyright: ignore[reportArgumentType]
    yield Check(
        "T4, plate with convection, °C",
        float(np.asarray(heat)[np.linalg.norm(mesh.p.T - (0.6, 0.2), axis=1).argmin()]),
        18.3,
        0.01,
        "NAFEMS",
    )


def heat_of_a_stop() -> Iterator[Check]:
    stop, thermal = _shipped_stop(), Thermal(46, 7200 * 490, film=60, bore_film=0, share=1)
    heat, work = DrumTemperature(200, 16, thermal, stop), stop.work(200, 140)
    yield Check("heat stored and lost, J", 0.14 * (heat.heat_stored + heat.heat_lost), work, 0.01, "friction's work")
    # On a half-space, a flux that falls linearly to zero gives its peak halfway: (4/3) q0 √(t/(2π k ρ c)).
    flux, flat = 2 * work / stop.duration / (2 * np.pi * 0.2 * 0.14), dataclasses.replace(stop, spin=stop.spin / 100)
    peak = 4 / 3 * flux * np.sqrt(stop.duration / (2 * np.pi * 46 * 7200 * 490))
    yield Check(
        "peak rise of a nearly flat wall, K",
        DrumTemperature(20_000, 16, thermal, flat).at_bore()[0].max(),
        peak,
        0.01,
        "closed form",
    )
    steady = DrumTemperature(200, 16, dataclasses.replace(thermal, interval=stop.duration, earlier=np.inf), stop)
    yield Check("heat lost in a steady cycle, J", 0.14 * steady.heat_lost, work, 0.01, "friction's work")


PROBLEMS = (stop_and_stress, wavy_bore, nafems, heat_of_a_stop)
