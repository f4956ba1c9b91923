"""The keys of one channel: a stress, and how it varies."""

from typing import Literal, Self

from pydantic import model_validator

from ...case.schema import Table, key
from ...errors import BadKeyError
from ...fe_results.components import component_of
from ...tables import units

_MOST_STEPS = 1_000_000
_NEEDS = {
    "results": ("other_face", "values", "order", "length_unit", "step"),
    "record": ("column", "time_column"),
    "min": ("kw", "phase_deg"),
}


class ChannelKeys(Table):
    results: str | None = key(
        None, "A .vtu, .pvd, .xdmf, .frd, .rst, .vmap or .med file, or a table of nodes.", "setting", file=True
    )
    stress_mpa: list[float] | None = key(
        None, "In its place, one point's stress: xx, yy, zz, xy, yz, xz.", "setting", min_length=6, max_length=6
    )
    field: str | None = key(None, "The stress, or for rubber the displacement, where the file has several.", "setting")
    other_face: str | None = key(None, "A second field, where a shell's two faces are stored apart.", "setting")
    values: Literal["averaged", "corner", "gauss"] | None = key(
        None, "Which stresses to use. Default: as the file holds them; Ansys's solids are averaged.", "setting"
    )
    order: list[str] | None = key(
        None, "Its components in order, where they are not xx, yy, zz, xy, yz, xz.", "setting", max_length=9
    )
    stress_unit: str | None = key(None, "The file's unit of stress, such as MPa, Pa or psi. Needed.", "setting")
    length_unit: str | None = key(
        None,
        "Its unit of length; no life depends on it. Default: a header's; m with Pa, in with psi and ksi, else mm.",
        "setting",
    )
    step: int | None = key(None, "The step that is the unit case, from 1. Default: the last.", "setting", ge=1)
    record: str | None = key(None, "The load: any table or RPC III file. It repeats.", "setting", file=True)
    column: str | int | None = key(None, "The record's column, by name or by number from 1.", "setting")
    time_column: str | int | None = key(None, "Its column of time, where the header does not tell.", "setting")
    decimal: Literal["comma", "point"] | None = key(None, "A table's decimal mark, if that is open.", "setting")
    sheet: str | None = key(None, "The record's sheet, in a workbook.", "setting")
    min: float | None = key(None, "In place of a record, the least load of a cycle.", "setting")
    max: float | None = key(None, "Its largest. Equal to min, the load is steady.", "setting")
    phase_deg: float | None = key(None, "How far that cycle, a sine, lags.", "setting", ge=-360, le=360)
    kw: float | None = key(None, "The severity K_w of a spectrum whose largest cycle that is.", "setting", ge=0, le=1)
    block_cycles: int = key(10_000, "Cycles in the spectrum's block.", "setting", ge=1000, le=1_000_000)
    hold: Literal["mean", "minimum"] = key("mean", "What stays fixed as its cycles shrink.", "setting")
    first_step: int | None = key(
        None,
        "With no record or cycle, the file's steps repeat in order, from this one.",
        "setting",
        ge=1,
        le=_MOST_STEPS,
    )
    last_step: int | None = key(None, "And up to this one.", "setting", ge=1, le=_MOST_STEPS)
    from_rest: bool = key(False, "Put the unloaded state before those steps.", "setting")
    scale: float = key(1.0, "Stress is the field × scale × the load, whose unit is not converted.", "setting")

    @property
    def follows_steps(self) -> bool:
        return self.record is None and self.min is None

    @model_validator(mode="after")
    def _is_one_load_on_one_stress(self) -> Self:
        if (self.results is None) == (self.stress_mpa is None):
            raise BadKeyError("results", "give one of results and stress_mpa.")
        if (self.min is None) != (self.max is None):
            raise BadKeyError("min" if self.min is None else "max", "missing. Give min and max together.")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise BadKeyError("min", f"must not exceed max, {self.max:g}.")
        if self.record is not None and self.min is not None:
            raise BadKeyError("record", "give a record, or min and max, but not both.")
        if self.follows_steps and self.results is None:
            raise BadKeyError("record", "missing. Give a record, or min and max.")
        if self.kw is not None and self.phase_deg:
            raise BadKeyError("phase_deg", "a spectrum has no phase. Remove it.")
        return self

    @model_validator(mode="after")
    def _has_no_idle_key(self) -> Self:
        for needed, names in _NEEDS.items():
            for name in names:
                if getattr(self, name) is not None and getattr(self, needed) is None:
                    raise BadKeyError(name, f"acts only with {'min and max' if needed == 'min' else needed}.")
        for name in ("step",) if self.follows_steps else ("first_step", "last_step", "from_rest"):
            if getattr(self, name):
                raise BadKeyError(name, "a record or a cycle scales one `step`; with neither, the steps run in order.")
        return self

    @model_validator(mode="after")
    def _names_what_we_know(self) -> Self:
        for name, quantity, known in (
            ("stress_unit", "stress", "MPa, Pa, kPa, psi or ksi"),
            ("length_unit", "length", "mm, m or in"),
        ):
            if (unit := getattr(self, name)) is not None and units.factor_of(unit, quantity) is None:
                raise BadKeyError(name, f"{unit!r} is no unit that durafem knows, such as {known}.")
        if self.stress_mpa is not None and units.factor_of(self.stress_unit or "MPa", "stress") != 1:
            raise BadKeyError("stress_unit", "is a file's unit, and stress_mpa is in MPa. Remove it.")
        names = [component_of(label) for label in self.order or ()]
        is_whole = len(set(names)) == min(len(names), 6) or (len(names), names.count("xy")) == (4, 2)
        if names and (None in names or not {"xx", "yy", "xy"} <= set(names) or not is_whole):
            raise BadKeyError("order", 'should name each component, as ["xx", "yy", "zz", "xy", "xz", "yz"] does.')
        return self
