"""The direction in which a thin layer runs, found from its cells alone."""

import numpy as np

from ..topology import directed_edges, edge_keys, outline
from .section import Section, cross

_CLOSE_ENOUGH_TO_FOLLOW = np.cos(np.radians(35))


def layer_thickness(section: Section, cells: np.ndarray) -> float:
    """The mean thickness t of a region of n long strips, from area = L t and half perimeter = L + n t."""
    own = section.cells[cells]
    strips = len(np.unique(own)) - len(np.unique(edge_keys(directed_edges(own)[0]))) + len(own)  # Euler's formula
    area, half_perimeter = section.areas[cells].sum(), section.lengths(outline(own)).sum() / 2
    return float(2 * area / (half_perimeter + np.sqrt(max(half_perimeter**2 - 4 * strips * area, 0))))


def layer_directions(section: Section, cells: np.ndarray) -> np.ndarray:
    """Unit vectors (y, r) along a layer, pointing to +y under the tread."""
    faces = outline(section.cells[cells])
    start, span = section.points[faces[:, 0]], np.diff(section.points[faces], axis=1)[:, 0]
    lengths = section.lengths(faces)
    offset = section.centres[cells, None] - start
    along = np.clip((offset * span).sum(axis=-1) / lengths**2, 0, 1)
    distance = np.linalg.norm(offset - along[..., None] * span, axis=-1) / layer_thickness(section, cells)
    weight = lengths * np.exp(distance.min(axis=1, keepdims=True) ** 2 - distance**2)
    # Doubled angles, so that opposite faces agree.
    mean = weight @ np.exp(2j * np.arctan2(span[:, 1], span[:, 0]))
    direction = np.stack([np.cos(np.angle(mean) / 2), np.sin(np.angle(mean) / 2)], axis=1)

    # Stiff cords that are askew to their own cell's mid-line would load the rubber beside them.
    first, second, third, fourth = section.points[section.cells[cells]].transpose(1, 0, 2)
    midlines = np.stack([second + third - first - fourth, third + fourth - first - second], axis=1)
    midlines /= np.linalg.norm(midlines, axis=-1, keepdims=True)
    agreement = np.abs(np.einsum("cki,ci->ck", midlines, direction))
    follows = (agreement.max(axis=1) > _CLOSE_ENOUGH_TO_FOLLOW) & (section.cells[cells, 2] != section.cells[cells, 3])
    direction[follows] = midlines[follows, agreement.argmax(axis=1)[follows]]

    middle = (section.points.min(axis=0) + section.points.max(axis=0)) / 2
    return direction * np.where(cross(direction, section.centres[cells] - middle) < 0, -1, 1)[:, None]
