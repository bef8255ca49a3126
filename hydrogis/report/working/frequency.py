"""A quantile, worked from its fitted curve."""

from __future__ import annotations

from ...core.libraries import np
from ...core.text import Text
from ...frequency import Analysis
from ...frequency.estimators import MOMENTS
from ...frequency.families import EXTREME, NORMAL, PARETO, PEARSON
from .sheet import Sheet, Step


def quantile_step(title: Text, analysis: Analysis, period: float, name: str) -> Step:
    """``name`` is the quantile's symbol, with its unit."""
    curve, occurrence, values = analysis.fit.curve, analysis.fit.occurrence, analysis.series.values
    quantile = next(each for each in analysis.quantiles if each.return_period == period)
    mean, deviation = float(np.mean(values)), float(np.std(values, ddof=1))
    sheet = Sheet({"T": period, "λ": occurrence.per_year, "x̄": mean, "s": deviation})
    chance = float(occurrence.exceedance(np.array(period)))
    if chance < 1 and curve.family in (EXTREME, NORMAL, PEARSON, PARETO):
        right, note = _from_curve(sheet, analysis, chance)
    else:
        sheet.known["K"], right = (quantile.value - mean) / deviation, "{x̄} + {K} × {s}"
        note = Text("K is the frequency factor that the fit implies: {fit}.", fit=analysis.name)
    sheet.work(f"{name} = {right}", result=quantile.value)
    return Step(title, analysis.declared or analysis.estimator, sheet, note)


def _from_curve(sheet: Sheet, analysis: Analysis, chance: float) -> tuple[str, Text]:
    curve, occurrence = analysis.fit.curve, analysis.fit.occurrence
    if occurrence.is_partial:
        sheet.work("p = −ln(1 − 1 / {T}) / {λ}")
    else:
        sheet.work("p = 1 / {T}" if occurrence.per_year == 1 else "p = 1 / ({λ} × {T})")
    sheet.known.update({"u": curve.location, "α": curve.scale, "k": curve.shape})
    note = Text("u, α and any k are the location, scale and shape of the fit: {fit}.", fit=analysis.name)
    variate = "(1 − exp(−{k} × {y})) / {k}" if curve.shape else "{y}"
    if curve.family is EXTREME:
        if analysis.distribution == "gumbel" and analysis.estimator is MOMENTS and occurrence.per_year == 1:
            sheet.work("α = √(6) × {s} / π", result=curve.scale).work("u = {x̄} − 0.5772 × {α}", result=curve.location)
        sheet.work("y = −ln(−ln(1 − {p}))")
    elif curve.family is PARETO:
        sheet.work("y = −ln({p})")
    else:
        factor = float(curve.family.variate(chance, curve.shape))
        sheet.known.update({"μ": curve.location, "σ": curve.scale, "K": factor})
        if curve.family is NORMAL and curve.shape:
            sheet.known["z"], variate = float(curve.family.variate(chance, 0.0)), variate.replace("{y}", "{z}")
            note = Text("{note} z is the standard normal variate exceeded with a chance p.", note=note)
        else:
            note = Text(
                "μ and σ are the mean and deviation of the fit: {fit}. K is the frequency factor for a chance p and a "
                "skew of {skew:.4g}.",
                fit=analysis.name,
                skew=float(curve.shape),
            )
            return _of_logarithms("{μ} + {K} × {σ}", note) if curve.logarithmic else ("{μ} + {K} × {σ}", note)
    right = f"{{u}} + {{α}} × {variate}"
    return _of_logarithms(right, note) if curve.logarithmic else (right, note)


def _of_logarithms(right: str, note: Text) -> tuple[str, Text]:
    return f"exp({right})", Text("{note} It is fitted to the natural logarithms.", note=note)
