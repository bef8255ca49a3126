"""Concentration time: one formula adopted, or all side by side."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..core.figures import MissingFigureError
from ..core.methods import choose
from ..core.notices import Notice, Notices
from ..rainfall import IdfCurve
from . import figures as of
from .basin import BasinFigures, left_out, range_notices
from .times import CONCENTRATION_FORMULAS, IZZARD, KIRPICH, RAIN_TIMES_LENGTH, ConcentrationFormula

_LONGEST_TIMES_WIDTH = 100
_IZZARD_TRIALS = 100


@dataclass(frozen=True)
class Concentration:
    tc_h: float
    formula: ConcentrationFormula | None
    """``None`` when the time was given."""
    notices: Notices
    """The basin's as well as its own."""
    basin: BasinFigures | None = field(default=None, compare=False)
    """The figures that the formula used, with any rain that it took from the curves."""


def concentration_time(
    basin: BasinFigures, method: str = KIRPICH.key, curves: Sequence[IdfCurve] = ()
) -> Concentration:
    """``curves``, in order of return period, serve the formulas that need rain."""
    formula = choose(CONCENTRATION_FORMULAS, method)
    if basin.tc_h is not None:
        return Concentration(basin[of.TC], None, basin.notices)
    for curve in curves:
        if curve.return_period == 2:
            basin = replace(basin, more={of.TWO_YEAR_RAIN.key: curve.depth_mm(1440), **basin.more})
    if formula is IZZARD and curves:
        basin = _at_own_intensity(basin, curves[-1])
    tc_h, length_km = formula.hours(basin), basin[of.CHANNEL_LENGTH]
    computed = {"tc_h": tc_h, RAIN_TIMES_LENGTH.key: basin.more.get(of.INTENSITY.key, 0) * length_km * 1000}
    notices = basin.notices + range_notices(formula, basin, **computed)
    if not 1 / 10 <= length_km**2 / basin.area_km2 <= _LONGEST_TIMES_WIDTH:
        notices += (
            Notice(
                "odd_shape",
                "A main channel of {length:.4g} km is odd for a basin of {area:.4g} km². Check both, and their units.",
                length=length_km,
                area=basin.area_km2,
            ),
        )
    return Concentration(tc_h, formula, notices, basin)


def _at_own_intensity(basin: BasinFigures, curve: IdfCurve) -> BasinFigures:
    minutes = 10.0
    for _ in range(_IZZARD_TRIALS):
        basin = replace(basin, more={**basin.more, of.INTENSITY.key: curve.intensity_mmh(minutes)})
        minutes = 60 * IZZARD.hours(basin)
    return basin


def compare_times(basin: BasinFigures, curves: Sequence[IdfCurve] = ()) -> tuple[list[Concentration], Notices]:
    """By every formula that the basin has the figures for, and a warning for each of the others."""
    times, missing = [], {}
    for formula in CONCENTRATION_FORMULAS:
        try:
            times.append(concentration_time(replace(basin, tc_h=None), formula.key, curves))
        except MissingFigureError as error:
            missing[formula] = error
    return times, left_out(missing)
