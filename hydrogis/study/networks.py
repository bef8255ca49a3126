"""A river network from its tables, and its sub-basins' floods."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Callable

from ..core.errors import InputError
from ..core.names import as_name, find_name
from ..core.progress import SILENT, Progress
from ..core.tables import InputTable
from ..rainfall import IdfCurve
from ..routing import Element
from ..runoff import BasinFigures, Concentration, Hydrograph, HydrographOptions, flood_hydrograph
from ..runoff.hydrographs import OneBlockMethod
from .flood_tables import read_reservoirs


def read_elements(
    table: InputTable, basins: Sequence[BasinFigures], storage: InputTable | None = None
) -> list[Element]:
    names, reservoirs = [basin.basin_id for basin in basins], {}
    for name, reservoir in (read_reservoirs(storage) if storage else {}).items():
        basin_id = find_name(name, names)
        if basin_id is None:
            raise InputError("The reservoir '{name}' is at no sub-basin's outlet. Correct its 'basin_id'.", name=name)
        reservoirs[basin_id] = reservoir
    levels_m = table.numbers_if_any("initial_m")
    below = [as_name(cell) or None for cell in table.cells("downstream_id")]
    return list(map(Element, basins, below, map(reservoirs.get, names), levels_m))


def storm_floods(
    basins: Sequence[tuple[BasinFigures, Callable[[], Concentration]]],
    rain_of: Mapping[str, Sequence[IdfCurve | float]],
    options: HydrographOptions,
    progress: Progress = SILENT,
) -> list[dict[str, Hydrograph]]:
    """For each storm, by sub-basin."""
    if isinstance(options.chosen, OneBlockMethod) and options.duration_h is None:
        raise InputError("One storm must fall on all the sub-basins. Give its duration, or choose a unit hydrograph.")
    if len({tuple(getattr(rain, "return_period", None) for rain in rains) for rains in rain_of.values()}) > 1:
        raise InputError("The sub-basins' IDF curves differ in their return periods. Give all the same ones.")
    floods = [
        [flood_hydrograph(basin, time, rain, options) for rain in rain_of[basin.basin_id]]
        for basin, time in progress.each(basins)
    ]
    return [{flood.flow.basin_id: flood for flood in storm} for storm in zip(*floods)]
