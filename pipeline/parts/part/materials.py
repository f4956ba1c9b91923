"""From a part's keys to its metal or its rubber."""

import dataclasses
from dataclasses import dataclass
from typing import Any

from ....postprocess.damage.curve import FatigueCurve
from ....postprocess.initiation.dang_van import DangVan
from ....postprocess.initiation.law import law_of
from ....postprocess.initiation.metal import Metal, StrainLife, StressLife
from ....postprocess.rubber.material import Flaws
from ....solvers.rubber import Rubber
from ...case.validate import validated
from ...errors import BadKeyError
from ...metal.model import constants_of, strain_life_of, stress_life_of
from ...metal.schema import METALS, StressLifeKeys
from ...rubber.model import curve_keys, curve_of, flaws_of, rubber_of
from ...rubber.schema import RubberKeys, SnKeys, TearingKeys
from .schema import CurveKeys, Schema

# Both are assumed, as is usual for steel.
_LIMIT_CYCLES, _TORSION_SHARE = 1e7, 0.6


@dataclass(frozen=True)
class Material:
    """`derived` has the keys that the case left open. `shear_factor` is for a metal's planes."""

    life: Metal | DangVan | FatigueCurve | Flaws
    derived: dict[str, Any]
    shear_factor: float = 1.0
    rubber: Rubber | None = None


def material_of(keys: Schema) -> Material:
    if keys.fatigue.is_rubber:
        return _rubber(keys)
    if keys.fatigue.model == "dang_van":
        return _dang_van(keys)
    metal, derived = _strain_life(keys) if keys.fatigue.model == "strain_life" else _stress_life(keys)
    law_of(metal)
    shear_factor = keys.fatigue.shear_factor or 1 + keys.material.poisson
    return Material(metal, derived | {"fatigue.shear_factor": shear_factor}, shear_factor)


def _constant(keys: Schema, name: str, needed_by: str) -> float:
    """The case's own, or else its named metal's."""
    value = getattr(keys.material, name)
    value = METALS.get(keys.material.name or "", {}).get(name) if value is None else value
    if value is None:
        raise BadKeyError(f"material.{name}", f"missing. It is needed by {needed_by}.")
    return value


def _elastic_line(keys: Schema, needed_by: str) -> dict[str, float]:
    """σ_f′ and b, by their dotted keys."""
    names = ("fatigue_strength_mpa", "strength_exponent")
    return {f"material.{name}": _constant(keys, name, needed_by) for name in names}


def _strain_life(keys: Schema) -> tuple[StrainLife, dict[str, Any]]:
    material, fatigue = keys.material, keys.fatigue
    constants = constants_of(material, METALS.get(material.name or ""))
    young = _constant(keys, "young_mpa", "strain_life")
    metal = strain_life_of(
        constants, young, fatigue.mean_stress, fatigue.surface_factor, fatigue.residual_stress_mpa, material.life_cov
    )
    derived = {f"material.{name}": value for name, value in (constants | {"young_mpa": young}).items()}
    return dataclasses.replace(metal, neuber=fatigue.stresses == "elastic"), derived


def _stress_life(keys: Schema) -> tuple[StressLife, dict[str, Any]]:
    fatigue, rule, derived = keys.fatigue, keys.fatigue.mean_stress, {}
    if keys.sn is not None and keys.sn.reference is not None:
        curve = stress_life_of(_metal_curve_keys(keys.sn))
    elif keys.sn is not None and (keys.sn.exponent or keys.sn.reference_cycles or keys.sn.ratio != -1):
        raise BadKeyError("sn.reference", "missing. Give the whole curve, or fit it with `durafem fit sn`.")
    else:
        derived = _elastic_line(keys, "stress_life, unless [sn] gives a curve")
        strength, slope = derived.values()
        basquin = {"basis": "amplitude", "exponent": -1 / slope, "reference": strength * 2e3**slope}
        knee = (keys.sn or CurveKeys()).model_copy(update=basquin | {"reference_cycles": 1e3})
        curve = stress_life_of(_metal_curve_keys(knee))
    name = {"goodman": "ultimate_mpa", "gerber": "ultimate_mpa", "morrow": "fatigue_strength_mpa"}.get(rule)
    metal = dataclasses.replace(
        curve,
        mean_stress=rule,
        intercept=_constant(keys, name, rule) if name else curve.intercept,
        sensitivity=_constant(keys, "mean_stress_sensitivity", rule) if rule == "fkm" else 0.0,
        surface_factor=fatigue.surface_factor,
        residual=fatigue.residual_stress_mpa,
        life_cov=0.0 if curve.strength_cov or curve.cycles_cov else keys.material.life_cov,
    )
    return metal, derived


def _metal_curve_keys(sn: CurveKeys) -> StressLifeKeys:
    if sn.measure not in (None, "von_mises"):
        raise BadKeyError("sn.measure", f"{sn.measure} is for rubber. A metal's curve is on stress: remove the key.")
    if sn.basis is None:
        raise BadKeyError("sn.basis", 'missing. Say whether the curve is on the "amplitude", "range" or "peak".')
    given = sn.model_dump(include=set(StressLifeKeys.model_fields), exclude_none=True)
    return validated(StressLifeKeys, given, "[sn]")


def _dang_van(keys: Schema) -> Material:
    bending, factor, derived = keys.material.bending_limit_mpa, keys.fatigue.surface_factor, {}
    if bending is None:
        derived = _elastic_line(keys, "dang_van, unless material.bending_limit_mpa is given")
        strength, slope = derived.values()
        bending = strength * (2 * _LIMIT_CYCLES) ** slope
    torsion = keys.material.torsion_limit_mpa or _TORSION_SHARE * bending
    if not 0.5 <= torsion / bending <= 1:
        problem = f"must lie from half of the bending limit to all of it, {bending:.4g} MPa."
        raise BadKeyError("material.torsion_limit_mpa", problem)
    return Material(DangVan(factor * bending, factor * torsion, keys.fatigue.residual_stress_mpa), derived)


def _rubber(keys: Schema) -> Material:
    rubber = rubber_of(keys.rubber or RubberKeys())
    if keys.fatigue.model == "tearing":
        tearing = keys.tearing or TearingKeys()
        # Naming one key has the whole table listed among the inputs, with its defaults.
        return Material(flaws_of(tearing, rubber), {"tearing.exponent": tearing.exponent}, rubber=rubber)
    if keys.sn and keys.sn.knee_cycles:
        raise BadKeyError("sn.knee_cycles", "is for metal. Remove it.")
    given = keys.sn.model_dump(include=set(SnKeys.model_fields), exclude_none=True) if keys.sn else {}
    curve = curve_of(validated(SnKeys, given, "[sn]"), rubber, "range")
    if curve.strength_exponent is None:
        raise BadKeyError("sn.basis", 'a map of life cannot stand on the peak stretch. Use "range", or s_eq.')
    return Material(curve, curve_keys(curve, "sn") | {"sn.strength_cov": curve.strength_cov}, rubber=rubber)
