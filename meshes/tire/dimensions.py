"""A tire's construction, with defaults that follow its size."""

from dataclasses import dataclass

from ..errors import GeometryError
from .size import MM_PER_INCH, TireSize


@dataclass(frozen=True)
class TireDimensions:
    """All in mm. Heights are above the rim's seat; widths are across the whole tire."""

    size: TireSize
    grooves: int
    rim_width_mm: float
    tread_width_mm: float
    crown_drop_mm: float
    groove_width_mm: float
    groove_depth_mm: float
    undertread_mm: float
    cap_ply_mm: float
    belt_mm: float
    belt_rubber_mm: float
    wedge_mm: float
    belt1_width_mm: float
    belt2_width_mm: float
    carcass_mm: float
    inner_liner_mm: float
    sidewall_mm: float
    rim_strip_mm: float
    bead_width_mm: float
    apex_height_mm: float
    turn_up_height_mm: float

    @property
    def gauge(self) -> float:
        return gauge_of(self.size)

    @property
    def bond_height_mm(self) -> float:
        """How far up its outer face the bead is bonded: the upright part of a rim's flange."""
        return 14 * self.gauge

    @property
    def wedge_width_mm(self) -> float:
        return 12 * self.gauge

    def groove_edges(self) -> list[tuple[float, float]]:
        """Each groove's span in y, evenly pitched between shoulder ribs that are a little wider than the rest."""
        pitch = self.tread_width_mm / (self.grooves + 1.6)
        centres = [(index - (self.grooves - 1) / 2) * pitch for index in range(self.grooves)]
        return [(centre - self.groove_width_mm / 2, centre + self.groove_width_mm / 2) for centre in centres]


def gauge_of(size: TireSize) -> float:
    """How much heavier than a 215/55's the parts are: about 0.9 for a small car and 1.5 for a truck."""
    return (size.width_mm * size.height_mm / (215 * 118.25)) ** 0.375


def measuring_rim_mm(size: TireSize) -> float:
    share = min(max(0.82 + 0.0045 * (55 - size.aspect_percent), 0.7), 0.93)
    return round(2 * share * size.width_mm / MM_PER_INCH) / 2 * MM_PER_INCH


def tire_dimensions(size: TireSize, grooves: int = 4, **given: float) -> TireDimensions:
    """The given dimensions, and typical ones for the rest. Raises GeometryError where they do not fit together."""
    gauge = gauge_of(size)
    tread = given.get("tread_width_mm", (1.03 - 0.004 * size.aspect_percent) * size.width_mm)
    belt1 = given.get("belt1_width_mm", tread - 8 * gauge)
    lower_sidewall = max(0.56 * size.height_mm - 25 * gauge, 10 * gauge)
    apex = given.get("apex_height_mm", 14 * gauge + 0.6 * lower_sidewall)
    typical = {
        "rim_width_mm": measuring_rim_mm(size),
        "tread_width_mm": tread,
        "crown_drop_mm": min(0.045 * tread, 0.09 * size.height_mm),
        "groove_width_mm": min(8 * gauge, 0.3 * tread / (grooves + 1.6)),
        "groove_depth_mm": 8 * gauge,
        "undertread_mm": 2 * gauge,
        "cap_ply_mm": 0.7 * gauge,
        "belt_mm": 0.7 * gauge,
        "belt_rubber_mm": 0.6 * gauge,
        "wedge_mm": max(1.4 * gauge, given.get("belt_rubber_mm", 0)),
        "belt1_width_mm": belt1,
        "belt2_width_mm": belt1 - 12 * gauge,
        "carcass_mm": 1.0 * gauge,
        "inner_liner_mm": 1.2 * gauge,
        "sidewall_mm": 3.5 * gauge,
        "rim_strip_mm": (4 if size.is_truck else 2.5) * gauge,
        "bead_width_mm": (11.5 if size.is_truck else 6.5) * gauge,
        "apex_height_mm": apex,
        "turn_up_height_mm": apex + 0.3 * lower_sidewall,
    }
    values = {name: round(value, 3) for name, value in typical.items()} | given
    dimensions = TireDimensions(size, grooves, **values)
    _require_fit(dimensions)
    return dimensions


def _require_fit(tire: TireDimensions) -> None:
    width, height, gauge = tire.size.width_mm, tire.size.height_mm, tire.gauge
    pitch = tire.tread_width_mm / (tire.grooves + 1.6)
    limits = (
        ("rim_width_mm", 0.55 * width, 1.05 * width, "to suit the tire's width"),
        ("tread_width_mm", 0.5 * width, 0.95 * width, "to suit the tire's width"),
        ("belt1_width_mm", 0.6 * tire.tread_width_mm, tire.tread_width_mm, "so that the belt lies under the tread"),
        ("belt2_width_mm", 0.5 * tire.tread_width_mm, tire.belt1_width_mm - 2, "narrower than the first belt"),
        ("crown_drop_mm", 0, 0.15 * height, "to suit the tire's height"),
        ("groove_depth_mm", 1, 0.2 * height, "to suit the tire's height"),
        ("groove_width_mm", 1, 0.6 * pitch, "to leave ribs between the grooves"),
        ("wedge_mm", tire.belt_rubber_mm, 5 * gauge, "no thinner than belt_rubber_mm"),
        ("apex_height_mm", tire.bond_height_mm + 3, 0.55 * height, "between the rim's flange and the shoulder"),
        ("turn_up_height_mm", tire.apex_height_mm + 2, 0.62 * height, "between the apex's top and the shoulder"),
        ("bead_width_mm", 3 * gauge, 14 * gauge, "to suit the tire's size"),
        *((name, 0.2, 3 * gauge, "for a thin layer") for name in ("cap_ply_mm", "belt_mm", "belt_rubber_mm")),
        *((name, 0.2, 4 * gauge, "for a thin layer") for name in ("carcass_mm", "inner_liner_mm")),
        *((name, 0.5, 9 * gauge, "to suit the size") for name in ("undertread_mm", "sidewall_mm", "rim_strip_mm")),
    )
    for name, low, high, reason in limits:
        if not low <= getattr(tire, name) <= high:
            raise GeometryError(f"must be {low:.4g} to {high:.4g} mm ({reason}), not {getattr(tire, name):g}.", name)
