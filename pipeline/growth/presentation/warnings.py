"""Where a grown crack leaves the range of its models."""

import numpy as np

from ....postprocess.growth.history import cycles_met
from ....postprocess.growth.laws import open_range
from ...errors import Warn
from ...text import rounded
from ..crack_schema import InspectionKeys, SteelGrowthKeys
from ..model import WORTH_A_WARNING, warn_outside_table
from ..stages import Grown
from .summary import share_beyond_fit


def warn_of(keys: SteelGrowthKeys, inspection: InspectionKeys, grown: Grown, yield_stress: float, say: Warn) -> None:
    _of_the_shape(grown, say)
    _of_the_stress(grown, yield_stress, say)
    _of_the_law(keys, grown, say)
    _of_the_order(keys, inspection, grown, say)


def _of_the_shape(grown: Grown, say: Warn) -> None:
    sizes = grown.history.sizes
    if sizes[0, 0] < 0.1:
        say("A crack under 0.1 mm deep can grow faster than its K suggests.")
    if grown.history.reason == "end of the table":
        say(
            f"The table ends at {grown.crack.deepest:g} mm, before the crack fails. Carry it deeper for the whole life."
        )
    if grown.crack.keeps_shape:
        return
    if share := share_beyond_fit(grown):
        say(
            f"{100 * share:.2g} % of the life lies deeper than 0.8 of "
            "the thickness, where the equations for K were not fitted."
        )
    aspect = sizes[:, 0] / sizes[:, 1]
    if aspect.max() > 2 or aspect.min() < 0.2:
        say(f"a/c runs from {aspect.min():.2g} to {aspect.max():.2g}. The equations for K were fitted from 0.2 to 2.")
    if sizes[-1, 1] > grown.crack.plate.longest / 2:
        say("The crack comes to span over half the width, beyond the range of the equations for K.")


def _of_the_stress(grown: Grown, yield_stress: float, say: Warn) -> None:
    crack = grown.crack
    stress = max(map(abs, crack.extremes)) * abs(crack.stress_at(np.linspace(0, crack.plate.thickness, 50))).max()
    if stress > yield_stress:
        say(
            f"The stress of {stress:.0f} MPa passes the yield stress. "
            "K does not describe such a crack, and this life is not to be trusted."
        )
    net = crack.peak_net_stress(grown.history.sizes[-1])
    if np.isinf(crack.failure.yield_stress) and net > yield_stress:
        say(f"The rest of the section yields before this life ends: it carries {net:.0f} MPa. See growth.failure.")


def _of_the_law(keys: SteelGrowthKeys, grown: Grown, say: Warn) -> None:
    crack, (low, high, used) = grown.crack, cycles_met(grown.crack, grown.mixed)
    warn_outside_table(crack.law, low, high, say, used)
    if keys.law not in ("nasgro", "table") and crack.extremes[0] < 0:
        say("Compression shuts the crack and is not counted: R is taken as no less than 0.")
    if keys.law == "energy" and keys.threshold_mpa_sqrt_m and not keys.range_threshold_mpa_sqrt_m:
        share = used[open_range(low, high) < keys.threshold_mpa_sqrt_m].sum() / max(used.sum(), 1e-300)
        if share > WORTH_A_WARNING:
            say(
                f"The energy law's threshold acts on K_max, and cycles of a smaller range use {share:.0%} of the life. "
                "growth.range_threshold_mpa_sqrt_m stops them."
            )


def _of_the_order(keys: SteelGrowthKeys, inspection: InspectionKeys, grown: Grown, say: Warn) -> None:
    if not keys.in_order and 0 < grown.mixed.blocks < 20 and len(grown.crack.block.count) > 1:
        say(
            "Life is under 20 blocks, so the order of the cycles matters: it may be out by up to one block. "
            "growth.true_order follows it."
        )
    if keys.retardation == "willenborg" and keys.law in ("paris", "energy"):
        say(
            f"Willenborg's model only lowers R, which the {keys.law} law hardly feels until the crack shuts. "
            "Use the walker, nasgro or table law, or Wheeler's model."
        )
    if grown.ordered and grown.ordered.life > 1.05 * grown.mixed.life and keys.retardation != "none":
        interval = grown.mixed.inspection_interval(inspection.detectable_depth_mm, inspection.chances)
        say(
            "Retardation lengthens this life. Its constants need a test with overloads, and no underload undoes it "
            f"here, as a real one does. Until then, rely on the evenly mixed {rounded(grown.mixed.life)} cycles of "
            f"growth{f', and inspect every {rounded(interval)}' if interval else ''}."
        )
