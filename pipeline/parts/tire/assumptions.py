"""The constants that a tire's life may hang on."""

from dataclasses import replace

from ...assumptions.declared import Assumed, Between, Either, Times
from ...rubber.assumptions import AGEING, AGEING_WITH_HEAT, TEARING_WITH_HEAT, of_model
from .construction_keys import CompoundsKeys
from .schema import Schema

_NEEDLE = "a needle's temperature in the shoulder, after an hour on a drum"


def _of_every_compound(name: str) -> tuple[str, ...]:
    return tuple(f"compounds.{compound}.{name}" for compound in CompoundsKeys.model_fields)


_BORROWING = Assumed(
    "fatigue.borrowing",
    "how compounds borrow a curve",
    Either("energy", "strain"),
    "cycle strips of the failing zone's own compound (`durafem fit sn`)",
)
_HEAT = (
    Assumed(
        "rubber.tan_delta",
        "the compounds' loss factor",
        Times(0.6, 1.4),
        "tan δ of each compound at 60 °C, or the tire's rolling resistance by ISO 28580",
        also=_of_every_compound("tan_delta"),
    ),
    Assumed(
        "rubber.conductivity_w_m_k",
        "the compounds' conductivity",
        Times(0.75, 1.3),
        _NEEDLE,
        also=_of_every_compound("conductivity_w_m_k"),
    ),
    Assumed("thermal.cavity_share", "the cooling inside", Times(0.5, 2), "the cavity air's temperature, on a drum"),
)
_FRICTION = Assumed("load.friction", "the road's friction", Between(0.5, 1.1), "the peak of a braking test", True)
_LONG_CRACK = (
    Assumed(
        "belt_crack.start_mm",
        "the crack's length in a new tire",
        Times(0.5, 2),
        "cut sections of new tires, and measure the sockets at the cords' ends",
        reaches_solve=True,
    ),
    Assumed(
        "belt_crack.rate_cov", "the scatter of the crack's rate", Between(0.25, 1), "grow cracks in several strips"
    ),
)


def assumed(keys: Schema) -> list[Assumed]:
    is_damage, ages = keys.fatigue.model == "damage", keys.ageing.beta_per_year > 0
    is_damage &= not keys.belt_crack.enabled  # The long crack's life then comes first, and it tears.
    found = [*of_model("damage" if is_damage else "tearing"), *AGEING * ages, *[_BORROWING] * is_damage, _FRICTION]
    if keys.belt_crack.enabled:
        has_flaws = "tearing" in keys.fatigue.models
        found = [*(each for each in found if has_flaws or each.key != "tearing.flaw_mm"), *_LONG_CRACK]
    if keys.thermal.enabled:
        # Heat raises a pressure that was set cold, and so changes the solve.
        found += [replace(each, reaches_solve=keys.load.set_cold_at_c is not None) for each in _HEAT]
        found += [*AGEING_WITH_HEAT * ages, *TEARING_WITH_HEAT * (not is_damage)]
    return found
