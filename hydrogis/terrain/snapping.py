"""From a point near a river to the river's cell."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..core.libraries import Array, np
from ..core.notices import Notice, Notices
from .drainage import Drainage

_MUCH_LARGER = 3.0
_SMALLEST_WATERCOURSE_CELLS = 100
_USUAL_STREAM_KM2 = 0.25


@dataclass(frozen=True)
class Snap:
    cell: int
    distance_m: float
    notices: Notices


def default_stream_area_km2(drainage: Drainage) -> float:
    """0.25 km², or 100 cells if that is more, but at most a twentieth of the DEM's largest basin."""
    usual_km2 = max(_USUAL_STREAM_KM2, _SMALLEST_WATERCOURSE_CELLS * drainage.dem.grid.cell_size_m**2 / 1e6)
    return min(usual_km2, float(np.nanmax(drainage.padded_areas_km2)) / 20)


def snap(drainage: Drainage, x: float, y: float, snap_distance_m: float, stream_area_km2: float) -> Snap | None:
    """The nearest stream cell within reach, or ``None`` for a point off the DEM.

    The nearest, and not the largest: the largest always lies downstream, and may belong to another river.
    """
    grid = drainage.dem.grid
    column, row = grid.to_position(x, y)
    if not (math.isfinite(column) and math.isfinite(row)):
        return None
    near_m = max(3 * grid.cell_size_m, 100.0)
    cells, distances_m = _cells_within(drainage, column, row, 2 * snap_distance_m + 2 * near_m)
    areas_km2 = drainage.padded_areas_km2.ravel()[cells]
    under_point = np.zeros(cells.size, bool)
    if 0 <= row < grid.rows and 0 <= column < grid.columns:
        under_point = cells == drainage.cell_at(int(row), int(column))
    in_reach = (distances_m <= snap_distance_m) | under_point

    notices = []
    candidates = in_reach & (areas_km2 >= stream_area_km2)
    if not candidates.any():
        if not under_point.any():
            return None
        candidates = in_reach & (areas_km2 >= areas_km2[in_reach].max() / 2)
        notices.append(
            Notice(
                "no_stream_nearby",
                "No stream of {stream_area:.3g} km² or more lies within {snap_distance:g} m, so the outlet is on a "
                "smaller flow line. Move the point, or raise the snap distance.",
                stream_area=stream_area_km2,
                snap_distance=snap_distance_m,
            )
        )
    chosen = int(candidates.argmax())
    larger = (areas_km2 >= _MUCH_LARGER * areas_km2[chosen]) & (distances_m <= 2 * distances_m[chosen] + near_m)
    if larger.any():
        rival = int((larger & (areas_km2 >= areas_km2[larger].max() / 2)).argmax())
        notices.append(
            Notice(
                "larger_stream_nearby",
                "The outlet is on a stream of {area:.4g} km², {distance:.0f} m from the point, but one of "
                "{other_area:.4g} km² is {other_distance:.0f} m from it. If you meant that one, move the "
                "point onto it.",
                area=float(areas_km2[chosen]),
                distance=float(distances_m[chosen]),
                other_area=float(areas_km2[rival]),
                other_distance=float(distances_m[rival]),
            )
        )
    notices += _passed_over(areas_km2, distances_m, chosen, grid.cell_size_m)
    return Snap(int(cells[chosen]), round(float(distances_m[chosen]), 3), tuple(notices))


def _passed_over(areas_km2: Array, distances_m: Array, chosen: int, cell_size_m: float) -> Notices:
    """On a fine DEM the point may be right on a real watercourse that is too small to count as a stream."""
    at_point_km2 = float(areas_km2[distances_m <= 2 * cell_size_m].max(initial=0))
    smallest_km2 = _SMALLEST_WATERCOURSE_CELLS * cell_size_m**2 / 1e6
    if not smallest_km2 <= at_point_km2 <= areas_km2[chosen] / _MUCH_LARGER:
        return ()
    return (
        Notice(
            "smaller_stream_passed",
            "The point is on a watercourse of {point_area:.3g} km², but was moved {distance:.0f} m to a stream of "
            "{area:.4g} km². If you meant the small one, lower the stream threshold.",
            point_area=at_point_km2,
            distance=float(distances_m[chosen]),
            area=float(areas_km2[chosen]),
        ),
    )


def _cells_within(drainage: Drainage, column: float, row: float, radius_m: float) -> tuple[Array, Array]:
    """The cells with data around a position, nearest first, and their ground distances."""
    grid = drainage.dem.grid
    across, down = grid.sides_m(min(max(column, 0.5), grid.columns - 0.5), min(max(row, 0.5), grid.rows - 0.5))
    cell_area_m2 = np.linalg.norm(np.cross(across, down))

    def span(centre: float, other_side: Array, size: int) -> Array:
        reach = radius_m * np.linalg.norm(other_side) / cell_area_m2 + 1
        return np.arange(int(min(max(centre - reach, 0), size)), int(min(max(centre + reach, 0), size)))

    rows, columns = span(row, across, grid.rows)[:, None], span(column, down, grid.columns)
    right, below = columns + 0.5 - column, rows + 0.5 - row
    squares_m2 = right**2 * (across @ across) + below**2 * (down @ down) + 2 * right * below * (across @ down)
    cells = (rows + 1) * drainage.width + columns + 1
    kept = (squares_m2 <= radius_m**2) & ~np.isnan(drainage.padded_areas_km2.ravel()[cells])
    order = np.argsort(squares_m2[kept], kind="stable")
    return cells[kept][order], np.sqrt(squares_m2[kept][order])
