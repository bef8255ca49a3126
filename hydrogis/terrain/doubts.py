"""Reasons to doubt a delineated basin."""

from __future__ import annotations

from ..core.libraries import Array, np
from ..core.notices import Notice, Notices
from . import d8
from .drainage import Drainage
from .profile import Profile

_FEW_CELLS = 100
_DEEP_M = 20.0
_LARGE_SHARE_OF_AREA = 0.01
_LONG_SHARE_OF_CHANNEL = 0.25


def basin_doubts(drainage: Drainage, mask: Array, top: int, left: int, outlet_cell: int) -> Notices:
    """``mask`` is the basin in a padded window with its corner at ``top``, ``left``."""
    rows, columns = mask.shape
    inside = mask[1:-1, 1:-1]
    cell_count = np.count_nonzero(inside)
    notices = []

    outside = drainage.padded_codes[top : top + rows, left : left + columns] == d8.NODATA
    on_edge = np.zeros(inside.shape, bool)
    for step in d8.STEPS if outside.any() else ():
        on_edge |= d8.shifted(outside, 0, rows - 2, step)
    outlet_row, outlet_column = divmod(outlet_cell, drainage.width)
    on_edge[outlet_row - top - 1, outlet_column - left - 1] = False  # a river may leave at the edge
    if edge_count := np.count_nonzero(on_edge & inside):
        notices.append(
            Notice(
                "basin_at_edge",
                "The basin reaches the edge of the data at {count} cells, so it may be cut short and its flood too "
                "low. Use a DEM that extends beyond the divide.",
                count=edge_count,
            )
        )

    window = np.s_[top : top + rows - 2, left : left + columns - 2]
    depths_m = drainage.filled[window] - drainage.dem.elevation_m[window]
    depths_m = depths_m[inside > (depths_m <= _DEEP_M)]  # the deep ones, and the voids
    void_count = np.count_nonzero(np.isnan(depths_m))
    if void_count:
        notices.append(
            Notice(
                "voids_bridged",
                "{count} cells of the basin ({percent:.2g}%) have no data. Heights from around them were used to carry "
                "the flow across: check the divide and the channel there.",
                count=void_count,
                percent=100 * void_count / cell_count,
            )
        )
    if depths_m.size - void_count > _LARGE_SHARE_OF_AREA * cell_count:
        notices.append(
            Notice(
                "deep_depression",
                "The basin holds a large depression, up to {depth:.0f} m deep, that was drained over its rim. If it "
                "is a closed basin or a sink, the land above it does not reach the outlet.",
                depth=float(np.nanmax(depths_m)),
            )
        )
    if cell_count < _FEW_CELLS:
        notices.append(
            Notice(
                "few_cells",
                "The basin has only {count} cells, too few for reliable figures. Use a finer DEM.",
                count=cell_count,
            )
        )
    return tuple(notices)


def channel_doubts(profile: Profile, filled_m: Array) -> Notices:
    """Warn of one long level stretch, such as a lake, where the DEM says little about the river's course."""
    changes = np.flatnonzero(np.diff(filled_m)) + 1
    first, last = np.insert(changes, 0, 0), np.append(changes - 1, filled_m.size - 1)
    level_m = float(np.max(profile.distance_m[last] - profile.distance_m[first]))
    if level_m <= _LONG_SHARE_OF_CHANNEL * profile.length_m:
        return ()
    return (
        Notice(
            "level_channel",
            "For {length:.3g} km, {percent:.0f}% of its length, the main channel crosses one flat or depression. "
            "Check its course there against a map.",
            length=level_m / 1000,
            percent=100 * level_m / profile.length_m,
        ),
    )
