"""A basin's shape, parts, cover and rain."""

from __future__ import annotations

from dataclasses import replace

from ...core.tables import Column, Layout
from ...core.text import Text
from ...runoff import figures as of
from .basins import BASINS, SLOPES, STRAHLER
from .columns import (
    AREA,
    BASIN_ID,
    CHANNEL_LENGTH,
    DOWNSTREAM_ID,
    ELEVATION,
    METHOD,
    RAIN,
    STATION_ID,
    WARNINGS,
    column_of,
)
from .records import SERIES

_LENGTH = Column("length_km", float, Text("Length (km)"))
MORPHOMETRY = Layout(
    "morphometry",
    Text("Basins with morphometry"),
    (
        *BASINS.columns[:6],
        *SLOPES,
        Column("slope_10_85", float, Text("10-85 slope (m/m)")),
        Column("width_km", float, Text("Mean width (km)")),
        Column("form_factor", float, Text("Form factor")),
        Column("elongation", float, Text("Elongation ratio")),
        Column("circularity", float, Text("Circularity ratio")),
        *map(column_of, of.FROM_THE_MAP),
        Column("lowest_m", float, Text("Lowest elevation (m)")),
        Column("highest_m", float, Text("Highest elevation (m)")),
        Column("mean_elevation_m", float, Text("Mean elevation (m)")),
        Column("relief_m", float, Text("Relief (m)")),
        Column("relief_ratio", float, Text("Relief ratio")),
        Column("hypsometric_integral", float, Text("Hypsometric integral")),
        Column("threshold_km2", float, Text("Stream threshold (km²)")),
        STRAHLER,
        Column("density_km_km2", float, Text("Drainage density (km/km²)")),
        Column("bifurcation_ratio", float, Text("Bifurcation ratio")),
        Column("length_ratio", float, Text("Length ratio")),
        Column("area_ratio", float, Text("Area ratio")),
        WARNINGS,
    ),
    "MultiPolygon",
)
HYPSOMETRY = Layout(
    "hypsometry",
    Text("Hypsometric curves"),
    (
        BASIN_ID,
        ELEVATION,
        Column("area_above_km2", float, Text("Area above (km²)")),
        Column("relative_height", float, Text("Relative height")),
        Column("relative_area", float, Text("Relative area")),
    ),
)
ORDERS = Layout(
    "orders",
    Text("Streams by order"),
    (
        BASIN_ID,
        Column("order", int, STRAHLER.label),
        Column("streams", int, Text("Number of streams")),
        _LENGTH,
        Column("mean_length_km", float, Text("Mean length (km)")),
        Column("mean_area_km2", float, Text("Mean area (km²)")),
    ),
)
TOTAL_AREA = Column("total_area_km2", float, Text("Whole area above (km²)"))
_REACH = (column_of(of.REACH_LENGTH), column_of(of.REACH_SLOPE))
SUBBASINS = Layout(
    "subbasins",
    Text("Sub-basins"),
    (BASIN_ID, DOWNSTREAM_ID, AREA, TOTAL_AREA, CHANNEL_LENGTH, BASINS.columns[5], *SLOPES, *_REACH, WARNINGS),
    "MultiPolygon",
)
RIVER_REACHES = Layout("river_reaches", Text("Reaches"), (BASIN_ID, DOWNSTREAM_ID, *_REACH), "LineString")
_VALUES = (column_of(of.CURVE_NUMBER), column_of(of.RUNOFF_COEFFICIENT))
_DESCRIPTION = Column("description", str, Text("Description"))
COVERED_BASINS = Layout(
    "covered_basins",
    Text("Basins with curve number"),
    (BASIN_ID, AREA, *_VALUES, Column("matched_pct", float, Text("Area matched (%)")), WARNINGS),
    "MultiPolygon",
)
COVER = Layout(
    "cover",
    Text("Cover and soil"),
    (
        BASIN_ID,
        Column("cover", str, Text("Cover")),
        _DESCRIPTION,
        Column("soil", str, Text("Soil group")),
        AREA,
        Column("share", float, Text("Share")),
        *_VALUES,
    ),
)
LOOKUP = Layout(
    "lookup",
    Text("Table of classes, to edit"),
    (
        Column("class", str, Text("Cover")),
        _DESCRIPTION,
        *(Column(f"cn_{group}", float, Text("Curve number, soil {group}", group=group.upper())) for group in "abcd"),
        *(Column(f"c_{group}", float, Text("Coefficient, soil {group}", group=group.upper())) for group in "abcd"),
        Column("c_step", float, Text("Added to the coefficient for each slope class")),
    ),
)
AREAL_RAIN = Layout("areal_rain", Text("Areal rain by each method"), (BASIN_ID, METHOD, RAIN, WARNINGS))
AREAL_SERIES = replace(SERIES, name="areal_series", title=Text("Areal rain series"))
WEIGHTS = Layout(
    "weights", Text("Station weights"), (BASIN_ID, STATION_ID, Column("weight", float, Text("Weight")), WARNINGS)
)
ISOHYETS = Layout("isohyets", Text("Isohyets"), (BASIN_ID, RAIN), "LineString")
