"""Tire size codes."""

import re
from dataclasses import dataclass

from ..errors import GeometryError

MM_PER_INCH = 25.4

_NUMBER = r"(\d{1,3}(?:\.\d{1,2})?)"
# What follows the rim: a C or LT, a load index and speed symbol, XL and the like.
_RIM_AND_REST = r"\s*(\d{2}(?:\.\d)?)(?![\d.])(?:[ A-Z(][ A-Z0-9/()+&*-]*)?"
_RADIAL = r"\s*(?:[ZVHSWY]?\s?RF?|[-/ ])"
_METRIC = re.compile(rf"(?:P|LT|ST|T|HL)?\s*(\d{{3}})\s*[/ -]\s*(\d{{2}})\s*/?{_RADIAL}{_RIM_AND_REST}")
_FULL_PROFILE = re.compile(rf"{_NUMBER}\s*[ZVHS]?R{_RIM_AND_REST}")
_FLOTATION = re.compile(rf"(?:LT)?\s*{_NUMBER}\s*X\s*{_NUMBER}{_RADIAL}{_RIM_AND_REST}")


@dataclass(frozen=True)
class TireSize:
    width_mm: float
    aspect_percent: float
    rim_inches: float

    @property
    def height_mm(self) -> float:
        return self.width_mm * self.aspect_percent / 100

    @property
    def rim_radius_mm(self) -> float:
        return self.rim_inches * MM_PER_INCH / 2

    @property
    def radius_mm(self) -> float:
        return self.rim_radius_mm + self.height_mm

    @property
    def is_truck(self) -> bool:
        """Tubeless truck rims come in half inches; tube types are tall, on rims of 20 inches or more."""
        return self.rim_inches % 1 != 0 or (self.rim_inches >= 20 and self.height_mm > 220)

    def rhyne_stiffness(self, pressure_mpa: float) -> float:
        """Rhyne's rule, in N/mm: 0.00028 P[kPa] √((1.03 − 0.004 AR) · width · diameter) + 3.45 kgf/mm."""
        footprint_width = (1.03 - 0.004 * self.aspect_percent) * self.width_mm
        return 9.80665 * (0.28 * pressure_mpa * (footprint_width * 2 * self.radius_mm) ** 0.5 + 3.45)


def parse_size(code: str) -> TireSize:
    """Read 215/55R16, P215/55 R16 93V, 225/40ZR18, 315/80R22.5, 185R14, 11R22.5 or 31x10.50R15."""
    text = " ".join(code[:80].upper().replace(",", ".").replace("×", "X").split())
    if match := _METRIC.fullmatch(text):
        size = TireSize(*map(float, match.groups()))
    elif match := _FLOTATION.fullmatch(text):
        diameter, width, rim = map(float, match.groups())
        size = TireSize(width * MM_PER_INCH, 50 * (diameter - rim) / max(width, 1), rim)
    elif match := _FULL_PROFILE.fullmatch(text):
        # Codes with no aspect ratio: 82 % for widths in mm, and about 88 % for widths in inches.
        width, rim = map(float, match.groups())
        size = TireSize(width, 82, rim) if width > 100 else TireSize(width * MM_PER_INCH, 88, rim)
    else:
        raise GeometryError(f"{code[:80]!r} is not a radial tire's size. Write it like 215/55R16.", "size")
    for name, value, low, high, unit in (
        ("width", size.width_mm, 115, 500, "mm"),
        ("aspect ratio", size.aspect_percent, 25, 100, "%"),
        ("rim diameter", size.rim_inches, 10, 26, "inches"),
        ("sidewall height", size.height_mm, 55, 330, "mm"),
    ):
        if not low <= value <= high:
            raise GeometryError(f"{code!r} has a {name} of {value:g} {unit}; it must be {low} to {high}.", "size")
    return size
