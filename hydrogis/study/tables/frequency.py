"""Fits and their quantiles, as tables."""

from __future__ import annotations

import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple
from typing import Any

from ...core.notices import to_field
from ...core.tables import Table
from ...frequency import Analysis, Comparison, Position, design_risk
from ...frequency.analysis import Candidate
from ...frequency.goodness import Goodness
from ...records import Series
from .. import layouts


def _fit_key(series: Series, candidate: Candidate) -> tuple[str, str, str]:
    return series.station_id, candidate.distribution, candidate.estimator.key


def sample_figures(series: Series) -> tuple[int, float, float]:
    return len(series.values), statistics.fmean(series.values), statistics.stdev(series.values)


def quantiles_table(analyses: Iterable[Analysis], life_years: float | None = None) -> Table:
    rows = [
        (
            *_fit_key(analysis.series, analysis),
            each.return_period,
            each.value,
            each.lower,
            each.upper,
            analysis.rank,
            None if life_years is None else design_risk(each.return_period, life_years),
            analysis.series.unit or None,
            to_field(each.notices),
        )
        for analysis in analyses
        for each in analysis.quantiles
    ]
    return Table(layouts.QUANTILES, rows)


def _fit_row(analysis: Analysis) -> tuple[Any, ...]:
    fit, status = analysis.fit, "rejected" if analysis.goodness.is_rejected else "fitted"
    return (
        *_fit_key(analysis.series, analysis), status, analysis.rank, *sample_figures(analysis.series),
        fit.location, fit.scale, fit.shape, *astuple(analysis.goodness), to_field(analysis.notices),
    )  # fmt: skip


def fits_table(analyses: Iterable[Analysis]) -> Table:
    return Table(layouts.FITS, list(map(_fit_row, analyses)))


def comparisons_table(comparisons: Iterable[Comparison]) -> Table:
    """Each station's fits in order of rank, then those that failed."""
    rows: list[tuple[Any, ...]] = []
    for each in comparisons:
        blanks = (None, None, None, *astuple(Goodness()))
        rows += map(_fit_row, each.ranked)
        rows += [
            (
                *_fit_key(each.series, failure),
                "failed",
                None,
                *sample_figures(each.series),
                *blanks,
                to_field([failure.notice]),
            )
            for failure in each.failures
        ]
    return Table(layouts.FITS, rows)


def positions_table(positions_of: Mapping[str, Sequence[Position]]) -> Table:
    rows = [
        (station, rank, each.year, each.value, each.exceedance, 1 / each.exceedance)
        for station, positions in positions_of.items()
        for rank, each in enumerate(positions, 1)
    ]
    return Table(layouts.POSITIONS, rows)


def moments_table(analyses: Iterable[Analysis]) -> Table:
    rows = [
        (
            each.series.station_id, len(bulletin.observations), bulletin.low_outliers, bulletin.low_threshold,
            each.fit.location, each.fit.scale, each.fit.shape, bulletin.station_skew, bulletin.station_mse,
            to_field(each.notices),
        )
        for each in analyses
        if (bulletin := each.bulletin)
    ]  # fmt: skip
    return Table(layouts.MOMENTS, rows)
