"""Fits and their quantiles."""

from __future__ import annotations

from ...core.tables import Column, Layout
from ...core.text import Text
from .columns import (
    RETURN_PERIOD,
    STATION_ID,
    UNIT,
    VALUE,
    WARNINGS,
    YEAR,
)

_FIT = (STATION_ID, Column("distribution", str, Text("Distribution")), Column("estimator", str, Text("Estimator")))
RANK = Column("rank", int, Text("Rank"))
COUNT = Column("count", int, Text("Number of values"))
MEAN = Column("mean", float, Text("Mean"))
DEVIATION = Column("deviation", float, Text("Standard deviation"))

QUANTILES = Layout(
    "quantiles",
    Text("Quantiles"),
    (
        *_FIT,
        RETURN_PERIOD,
        Column("quantile", float, Text("Quantile")),
        Column("lower", float, Text("Lower limit")),
        Column("upper", float, Text("Upper limit")),
        RANK,
        Column("risk", float, Text("Risk in the design life")),
        UNIT,
        WARNINGS,
    ),
)
FITS = Layout(
    "fits",
    Text("Fits"),
    (
        *_FIT,
        Column("status", str, Text("Status")),
        RANK,
        COUNT,
        MEAN,
        DEVIATION,
        Column("location", float, Text("Location")),
        Column("scale", float, Text("Scale")),
        Column("shape", float, Text("Shape")),
        Column("ks_statistic", float, Text("Kolmogorov-Smirnov Δ")),
        Column("ks_critical", float, Text("Critical Δ at 5%")),
        Column("ks_p", float, Text("p-value of Δ")),
        Column("ad_statistic", float, Text("Anderson-Darling A²")),
        Column("ad_p", float, Text("p-value of A²")),
        Column("chi_square", float, Text("Chi-square")),
        Column("chi_freedom", int, Text("Degrees of freedom")),
        Column("chi_p", float, Text("p-value of chi-square")),
        Column("aic", float, Text("Akaike's criterion (AIC)")),
        WARNINGS,
    ),
)
POSITIONS = Layout(
    "positions",
    Text("Plotting positions"),
    (STATION_ID, RANK, YEAR, VALUE, Column("exceedance", float, Text("Annual chance of exceedance")), RETURN_PERIOD),
)
MOMENTS = Layout(
    "moments",
    Text("Moments of the logarithms"),
    (
        STATION_ID,
        Column("years", int, Text("Years covered")),
        Column("low_outliers", int, Text("Low outliers and zeros")),
        Column("low_threshold", float, Text("Low-outlier threshold")),
        MEAN,
        DEVIATION,
        Column("skew", float, Text("Skew used")),
        Column("station_skew", float, Text("Station skew")),
        Column("station_mse", float, Text("Its mean square error")),
        WARNINGS,
    ),
)
