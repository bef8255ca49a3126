"""Routed floods, reservoirs and sewers."""

from __future__ import annotations

from ...core.tables import Column, Layout
from ...core.text import Text
from ...runoff import figures as of
from .channels import FLOW_KEY
from .columns import (
    BASIN_ID,
    DEPTH,
    DISCHARGE,
    DOWNSTREAM_ID,
    DURATION,
    ELEVATION,
    LENGTH,
    TIME,
    VELOCITY,
    WARNINGS,
    column_of,
)
from .morphometry import TOTAL_AREA

_STORAGE = Column("storage_m3", float, Text("Storage (m³)"))

ROUTED = Layout(
    "routed",
    Text("Routed hydrographs"),
    (
        *FLOW_KEY,
        TIME,
        Column("inflow_m3s", float, Text("Inflow (m³/s)")),
        Column("discharge_m3s", float, Text("Outflow (m³/s)")),
        ELEVATION,
        _STORAGE,
        WARNINGS,
    ),
)
ROUTED_PEAKS = Layout(
    "routed_peaks",
    Text("Routed peaks"),
    (
        *FLOW_KEY,
        TOTAL_AREA,
        Column("inflow_m3s", float, Text("Peak inflow (m³/s)")),
        Column("discharge_m3s", float, Text("Peak outflow (m³/s)")),
        Column("peak_h", float, Text("Time of peak (h)")),
        Column("volume_in_m3", float, Text("Volume in (m³)")),
        Column("volume_out_m3", float, Text("Volume out (m³)")),
        Column("highest_m", float, Text("Highest level (m)")),
        Column("storage_m3", float, Text("Greatest storage (m³)")),
        column_of(of.MUSKINGUM_K),
        column_of(of.MUSKINGUM_X),
        Column("step_min", float, Text("Time step (min)")),
        WARNINGS,
    ),
)
STORAGE = Layout(
    "storage",
    Text("Storage curve"),
    (
        BASIN_ID,
        ELEVATION,
        Column("area_m2", float, Text("Area (m²)")),
        _STORAGE,
        Column("outflow_m3s", float, Text("Outflow (m³/s)")),
        WARNINGS,
    ),
)
SIZED_PIPES = Layout(
    "sized_pipes",
    Text("Sized pipes"),
    (
        Column("pipe_id", str, Text("Pipe")),
        DOWNSTREAM_ID,
        LENGTH,
        Column("slope", float, Text("Slope (m/m)")),
        Column("total_area_ha", float, Text("Area drained (ha)")),
        Column("tc_min", float, Text("Concentration time (min)")),
        Column("whole_m3s", float, Text("Discharge of the whole area (m³/s)")),
        DURATION,
        column_of(of.INTENSITY),
        DISCHARGE,
        Column("needed_m", float, Text("Diameter needed (m)")),
        Column("diameter_m", float, Text("Diameter (m)")),
        Column("capacity_m3s", float, Text("Capacity (m³/s)")),
        DEPTH,
        VELOCITY,
        Column("travel_min", float, Text("Travel time (min)")),
        WARNINGS,
    ),
    "LineString",
)
