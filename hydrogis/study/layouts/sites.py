"""Results at many places at once, and their uncertainty."""

from ...core.tables import Column, Layout
from ...core.text import Text
from . import basins, channels
from .columns import AREA, BASIN_ID, CHANNEL_LENGTH, DISCHARGE, METHOD, RETURN_PERIOD, TC, WARNINGS

CROSSINGS = Layout(
    "crossings",
    Text("Road crossings"),
    (
        BASIN_ID,
        Column("road", int, Text("Road")),
        channels.CHAINAGE,
        AREA,
        CHANNEL_LENGTH,
        TC,
        *channels.CULVERTS.columns[1:],
    ),
    "Point",
)
FLOW_MAP = Layout(
    "flow_map",
    Text("Design flows"),
    (
        Column("reach_id", str, Text("Reach")),
        *basins.STREAMS.columns,
        CHANNEL_LENGTH,
        TC,
        METHOD,
        RETURN_PERIOD,
        DISCHARGE,
        WARNINGS,
    ),
    "LineString",
)
BANDS = Layout(
    "bands",
    Text("Uncertainty"),
    (
        BASIN_ID,
        RETURN_PERIOD,
        DISCHARGE,
        Column("lower_m3s", float, Text("Lower flow (m³/s)")),
        Column("upper_m3s", float, Text("Upper flow (m³/s)")),
        Column("lower_depth_m", float, Text("Lower depth (m)")),
        Column("upper_depth_m", float, Text("Upper depth (m)")),
        Column("record", float, Text("Share of the record's length")),
        Column("curve_number", float, Text("Share of the curve number")),
        Column("tc", float, Text("Share of the concentration time")),
        Column("largest", str, Text("What matters most")),
        WARNINGS,
    ),
)
