"""The design rain, worked from each station's quantile to the basin's mean."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ... import rainfall
from ...core.methods import choose
from ...core.names import find_name
from ...core.text import Text
from ...rainfall import IdfCurve
from ...rainfall.areal import used_weights
from ...study import BasinResult, StudyResult
from .frequency import quantile_step
from .sheet import Sheet, Step, subscript

_EXPONENTS = {"dyck_peschke": 0.25, "grunsky": 0.5}


def rain_steps(result: StudyResult, each: BasinResult, period: float, durations_h: Iterable[float]) -> Iterator[Step]:
    weights = {find_name(one.station_id, result.station_curves) or "": one.weight for one in used_weights(each.weights)}
    daily_mm = {}
    for analysis in result.rain.daily:
        if (station := analysis.series.station_id) in weights:
            title = Text("Daily rain of {period:g} years at '{station}'", period=period, station=station)
            step = quantile_step(title, analysis, period, "Pd_mm")
            daily_mm[station] = step.sheet["Pd_mm"]
            yield step
    for duration_h in dict.fromkeys(durations_h):
        depth_mm = next(curve for curve in each.rain if curve.return_period == period).depth_mm(60 * duration_h)
        yield _over_basin(result, weights, daily_mm, period, 60 * duration_h, depth_mm)


def _over_basin(
    result: StudyResult,
    weights: dict[str, float],
    daily_mm: dict[str, float],
    period: float,
    duration_min: float,
    depth_mm: float,
) -> Step:
    options, terms = result.study.options, []
    sheet = Sheet({"d_min": duration_min, "F": options.interval_factor, "R": options.areal_reduction})
    for number, (station, weight) in enumerate(weights.items(), 1):
        curve = next(curve for curve in result.station_curves[station] if curve.return_period == period)
        known = {"w#": weight / sum(weights.values())}
        if station in daily_mm and not options.idf_form:
            known["Pd#_mm"] = daily_mm[station]
            if options.disaggregation in _EXPONENTS:
                right = f"{{F}} × {{Pd#_mm}} × ({{d_min}} / 1440)^{_EXPONENTS[options.disaggregation]}"
            else:
                whole_mm = options.interval_factor * daily_mm[station]
                right = "{F} × {Pd#_mm} × " + _interpolated(curve, duration_min, known, "r#", whole_mm)
        else:
            right = _interpolated(curve, duration_min, known, "P#_mm", 1)
        mark = subscript(number)
        sheet.known.update({name.replace("#", mark): value for name, value in known.items()})
        if right != "{P#_mm}":
            sheet.work(f"P#_mm = {right}".replace("#", mark), result=curve.depth_mm(duration_min))
        terms.append(f"{{w{mark}}} × {{P{mark}_mm}}")
    sheet.work(f"P_mm = {{R}} × ({' + '.join(terms)})", result=depth_mm)
    note = Text(
        "Stations: {stations}. F is the fixed-interval factor, w the weight and R the areal reduction. Any r is a "
        "ratio to the 24-hour rain; a and b are the points of the IDF curve nearest to the duration d.",
        stations="; ".join(f"{number}, {station}" for number, station in enumerate(weights, 1)),
    )
    method = choose(rainfall.DISAGGREGATIONS, options.disaggregation) if daily_mm else rainfall.WEIGHTED_QUANTILES
    return Step(Text("Rain over the basin in {hours:.3g} h", hours=duration_min / 60), method, sheet, note)


def _interpolated(curve: IdfCurve, duration_min: float, known: dict[str, float], name: str, scale: float) -> str:
    """Straight on log-log paper. The curve's points, over ``scale``, are added to ``known``."""
    if duration_min in curve.durations_min:
        known[name] = curve.depth_mm(duration_min) / scale
        return f"{{{name}}}"
    (short_min, long_min), (low_mm, high_mm) = curve.stretch(duration_min)
    low, high = name.replace("#", "a#"), name.replace("#", "b#")
    known.update({low: low_mm / scale, high: high_mm / scale, "da#_min": short_min, "db#_min": long_min})
    return f"{{{low}}} × ({{d_min}} / {{da#_min}})^(ln({{{high}}} / {{{low}}}) / ln({{db#_min}} / {{da#_min}}))"
