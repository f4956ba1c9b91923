"""The curves that bound a tire's layers, on the half section y ≥ 0.

A spoke stands at each distance s along the carcass, from the crown to the bead. Nine curves cross every spoke and
bound eight layers: the liner, the carcass, and six that are belts under the tread and apex and turn-up near the rim.
"""

import numpy as np
from scipy.interpolate import CubicHermiteSpline, PchipInterpolator

from ..errors import GeometryError
from .dimensions import TireDimensions, measuring_rim_mm

_SAMPLES = 2001
_CARCASS_SLOPE_AT_BELT_EDGE = np.radians(24)
_CARCASS_LEAN_AT_BEAD = np.radians(12)


def _smoothstep(x: np.ndarray) -> np.ndarray:
    x = np.clip(x, 0, 1)
    return x * x * (3 - 2 * x)


class Profile:
    """`station` names the distances s at which a part of the tire starts or ends."""

    def __init__(self, tire: TireDimensions) -> None:
        self.tire = tire
        self._core_bottom = tire.rim_strip_mm * 0.8 + tire.carcass_mm
        self._core_top = self._core_bottom + 6 * tire.gauge
        self._s, self._carcass = self._carcass_line()
        tangent = np.gradient(self._carcass, self._s, axis=0)
        self._normal_angle = np.arctan2(-tangent[:, 1], tangent[:, 0])
        self._normal_angle[0] = 0
        self.station = self._lower_stations()
        # Spokes turn level towards the bead, so that they cannot cross where the carcass curves back.
        level = _smoothstep((self._s - self.station["apex"]) / (self.station["flange"] - self.station["apex"]))
        angle = self._normal_angle + level * (np.pi / 2 - self._normal_angle)
        self._spoke = np.stack([np.sin(angle), np.cos(angle)], axis=1) / np.cos(angle - self._normal_angle)[:, None]
        self._crown = self._crown_offsets()
        self.station |= self._upper_stations()
        if self.station["buttress"] + 2 > self.station["turn_up"]:
            raise GeometryError(
                "the turn-up reaches the shoulder. Lower it, or make the crown thinner.", "turn_up_height_mm"
            )
        self._side = self._side_offsets()

    def curves(self, s: np.ndarray) -> np.ndarray:
        """Points (9, len(s), 2) on the nine curves, from the cavity outwards."""
        tire = self.tire
        in_crown = np.array([np.interp(s, self._s[: len(offset)], offset) for offset in self._crown])
        outer = np.where(s <= self.station["shoulder"], in_crown, self._side(np.maximum(s, self.station["shoulder"])).T)
        inner = np.array([-tire.inner_liner_mm, 0, tire.carcass_mm])[:, None] - tire.carcass_mm / 2 + 0 * s
        points = self._at(self._carcass, s) + np.concatenate([inner, outer])[..., None] * self._at(self._spoke, s)
        # The layers turn under the bead in mitred corners.
        sinking = np.clip((s - self.station["core"]) / (self.station["toe"] - self.station["core"]), 0, 1)
        points[[1, 7], :, 1] -= sinking * tire.carcass_mm
        points[[0, 8], :, 1] -= sinking * self._core_bottom
        return points

    def tread_surface(self, s: np.ndarray) -> np.ndarray:
        """Points on the running surface above the outer curve. The shoulder rib's side leans inwards."""
        base_y = self.curves(s)[8, :, 0]
        rib_start = self.curves(np.array([self.station["wedge"]]))[8, 0, 0]
        rib_end = self.curves(np.array([self.station["shoulder"]]))[8, 0, 0]
        y = np.interp(base_y, [0, rib_start, rib_end], [0, rib_start, self.tire.tread_width_mm / 2])
        across = 2 * y / self.tire.tread_width_mm
        drop = self.tire.crown_drop_mm * (0.6 * across**2 + 0.4 * across**6)
        return np.stack([y, self.tire.size.radius_mm - drop], axis=1)

    def station_under(self, y: float, curve: int = 8) -> float:
        """The spoke that meets one of the crown's curves (3 to 8) at y."""
        offset = self._crown[curve - 3]
        reach = len(offset)
        return float(np.interp(y, self._carcass[:reach, 0] + offset * self._spoke[:reach, 0], self._s[:reach]))

    def _at(self, vectors: np.ndarray, s: np.ndarray) -> np.ndarray:
        return np.stack([np.interp(s, self._s, component) for component in vectors.T], axis=1)

    def _crown_radii(self, y: np.ndarray) -> np.ndarray:
        """The radius at y of curves 3 to 8: the underside of the first belt, up to the bottom of the grooves."""
        tire = self.tire
        drop = max(0.6 * tire.crown_drop_mm, tire.crown_drop_mm - 0.4 * tire.groove_depth_mm)
        top = tire.size.radius_mm - tire.groove_depth_mm - drop * (2 * y / tire.tread_width_mm) ** 2
        into_wedge = _smoothstep(1 + (y - tire.belt2_width_mm / 2) / tire.wedge_width_mm)
        between_belts = tire.belt_rubber_mm + (tire.wedge_mm - tire.belt_rubber_mm) * into_wedge
        layers = [0, tire.undertread_mm, tire.cap_ply_mm, tire.belt_mm, between_belts, tire.belt_mm]
        return (top - np.cumsum(np.broadcast_arrays(*layers), axis=0))[::-1]

    def _carcass_line(self) -> tuple[np.ndarray, np.ndarray]:
        """Parallel to the belts, then a smooth arc through the shoulder and the widest point down to the bead."""
        tire, rim = self.tire, self.tire.size.rim_radius_mm
        y = np.linspace(0, min(0.3 * tire.belt1_width_mm, tire.belt2_width_mm / 2 - tire.wedge_width_mm), 100)
        crown = np.stack([y, self._crown_radii(y)[0] - 0.4 * tire.gauge - tire.carcass_mm / 2], axis=1)
        edge_y = max(tire.belt1_width_mm / 2, tire.tread_width_mm / 2 - 4 * tire.gauge) - 2 * tire.gauge
        edge_r = self._crown_radii(np.array(edge_y))[0] - 3 * tire.gauge - tire.carcass_mm / 2
        width = tire.size.width_mm + 0.4 * (tire.rim_width_mm - measuring_rim_mm(tire.size))
        widest_y = max(width / 2 - tire.sidewall_mm - tire.carcass_mm / 2, edge_y + 6 * tire.gauge)
        bead_y = tire.rim_width_mm / 2 - tire.rim_strip_mm - 1.5 * tire.carcass_mm - tire.bead_width_mm
        bead_r = rim + self._core_top
        if edge_r - bead_r < 20 * tire.gauge:
            raise GeometryError(
                "the crown and the bead leave no room for a sidewall. Make them thinner.", "groove_depth_mm"
            )
        knots = np.array([crown[-1], (edge_y, edge_r), (widest_y, bead_r + 0.54 * (edge_r - bead_r)), (bead_y, bead_r)])
        leaving = np.arctan2(crown[-2, 1] - crown[-1, 1], y[-1] - y[-2])
        slopes = np.array([leaving, _CARCASS_SLOPE_AT_BELT_EDGE, np.pi / 2, np.pi / 2 + _CARCASS_LEAN_AT_BEAD])
        along = _distances(knots)
        arc = CubicHermiteSpline(along, knots, 1.08 * np.stack([np.cos(slopes), -np.sin(slopes)], axis=1))
        line = np.concatenate(
            [crown[:-1], arc(np.linspace(0, along[-1], _SAMPLES)), [(bead_y, rim + self._core_bottom)]]
        )
        s = np.linspace(0, _distances(line)[-1], _SAMPLES)
        return s, np.stack([np.interp(s, _distances(line), component) for component in line.T], axis=1)

    def _crown_offsets(self) -> np.ndarray:
        """How far along each spoke of the crown curves 3 to 8 lie."""
        reach = int(np.argmax(self._normal_angle > np.radians(55)))
        base, spoke = self._carcass[:reach], self._spoke[:reach]
        offsets = np.zeros((6, reach))
        for _ in range(40):
            for curve, offset in enumerate(offsets):
                y, r = (base + offset[:, None] * spoke).T
                offset += (self._crown_radii(y)[curve] - r) * spoke[:, 1]
        return np.maximum(offsets, self.tire.carcass_mm / 2 + 0.1 * np.arange(1, 7)[:, None])

    def _lower_stations(self) -> dict[str, float]:
        tire = self.tire
        heights = {"turn_up": tire.turn_up_height_mm, "apex": tire.apex_height_mm, "core": self._core_top}
        heights["flange"] = max(tire.bond_height_mm, self._core_top + tire.gauge)
        depth = tire.size.rim_radius_mm - self._carcass[:, 1]
        stations = {name: float(np.interp(-height, depth, self._s)) for name, height in heights.items()}
        if stations["apex"] > stations["flange"] - 1:
            raise GeometryError("the apex ends below the rim's flange. Raise it.", "apex_height_mm")
        return stations | {"toe": float(self._s[-1])}

    def _upper_stations(self) -> dict[str, float]:
        tire = self.tire
        belt2 = self.station_under(tire.belt2_width_mm / 2, 5)
        belt1 = max(self.station_under(tire.belt1_width_mm / 2, 4), belt2 + 0.5)
        cap_ply = belt1 + 2 * tire.gauge
        shoulder = max(self.station_under(tire.tread_width_mm / 2 + 0.45 * tire.groove_depth_mm), cap_ply + tire.gauge)
        buttress = shoulder + min(0.2 * tire.size.height_mm, 0.7 * max(self.station["turn_up"] - shoulder, 3))
        stations = {"belt2": belt2, "belt1": belt1, "cap_ply": cap_ply, "shoulder": shoulder, "buttress": buttress}
        return stations | {"wedge": belt2 - tire.wedge_width_mm, "wing": 0.4 * shoulder + 0.6 * buttress}

    def _side_offsets(self) -> PchipInterpolator:
        """Curves 3 to 8 below the shoulder: even in the sidewall, then opening into apex, turn-up and rim strip."""
        tire, station = self.tire, self.station
        at_shoulder = [np.interp(station["shoulder"], self._s[: len(offset)], offset) for offset in self._crown]
        thin = 0.25 * tire.sidewall_mm
        over_turn_up = max(tire.sidewall_mm - thin - 0.5 * tire.carcass_mm, 0.5 * tire.sidewall_mm)
        taper = (station["flange"] - station["apex"]) / (station["core"] - station["apex"])

        def lower(apex: float, cover: float) -> list[float]:
            return [apex / 4] * 4 + [tire.carcass_mm, cover]

        layers = {
            "shoulder": np.diff(at_shoulder, prepend=tire.carcass_mm / 2),
            "buttress": [1.25 * tire.sidewall_mm / 6] * 6,
            "turn_up": lower(thin, over_turn_up),
            "apex": lower(1.3 * thin, over_turn_up),
            "flange": lower(thin + taper * (0.93 * tire.bead_width_mm - thin), tire.rim_strip_mm),
            "core": lower(tire.bead_width_mm, tire.rim_strip_mm),
            "toe": lower(tire.bead_width_mm, tire.rim_strip_mm),
        }
        thickness = PchipInterpolator([station[name] for name in layers], list(layers.values()))
        s = np.linspace(station["shoulder"], station["toe"], _SAMPLES)
        return PchipInterpolator(s, tire.carcass_mm / 2 + np.cumsum(thickness(s), axis=1))


def _distances(line: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])
