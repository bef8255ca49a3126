import math
import re

import pytest
from cases import VERDE_PEAKS
from hypothesis import given
from hypothesis import strategies as st
from study_helpers import studied

from hydrogis.channels import INLETS, ChannelOptions, CulvertOptions, design_channel
from hydrogis.channels.culverts import check_culvert
from hydrogis.frequency import DISTRIBUTIONS, ESTIMATORS
from hydrogis.rainfall import DISAGGREGATIONS, IDF_FORMS
from hydrogis.records import Series
from hydrogis.report.working import channel_steps, culvert_steps, steps
from hydrogis.report.working.sheet import Sheet
from hydrogis.runoff import CONCENTRATION_FORMULAS, HYDROGRAPH_METHODS, PEAK_METHODS

FIGURES = {
    "sheet_n": 0.15, "shallow_m": 300, "velocity_ms": 1.5, "two_year_mm": 60, "inlet_min": 8, "kerby_n": 0.4,
    "izzard_c": 0.06, "gregory_f": 5, "gregory_p": 0.5, "verni_c10": 0.3, "verni_c100": 0.4, "myers_p": 0.3,
    "iszkowski_c": 0.3, "annual_rain_mm": 900, "nash_n": 3, "nash_k_h": 0.5, "pearson_m_h": 1, "pearson_g_h": 0.4,
}  # fmt: skip
GAUGE = Series("G", VERDE_PEAKS)


def calculator(numbers):
    for shown, typed in (
        ("×", "*"),
        ("−", "-"),
        ("^", "**"),
        ("√", "sqrt"),
        ("log", "log10"),
        ("ln", "log"),
        ("π", "pi"),
    ):
        numbers = numbers.replace(shown, typed)
    assert re.fullmatch(r"([-+*/(), .\d]|sqrt|log|exp|max|pi)+", numbers)
    return eval(numbers, vars(math).copy())


def checked(worked):
    """The last result, once a calculator has given every one."""
    lines = [line for step in worked for line in step.sheet.lines]
    for line in lines:
        assert line.numbers, line
        assert calculator(line.numbers) == pytest.approx(line.result, rel=1e-3), str(line)
    return lines[-1].result


@pytest.mark.parametrize(
    "options",
    [
        {"hydrograph_method": "triangular", "moisture": "III", "areal_reduction": 0.9},
        {"hydrograph_method": "triangular_tc", "figures": {"base_flow_m3s": 2}, "moisture": "I"},
        {"losses": "phi", "figures": {"phi_mmh": 6, "base_flow_m3s": 2}},
        {"losses": "phi", "figures": {"phi_mmh": 6}, "hydrograph_method": "triangular"},
        {"hydrograph_method": "clark", "figures": {"clark_r_h": 0.7}},
        {"design_method": "rational", "runoff_coefficient": 0.4},
        {"design_method": "temez", "runoff_coefficient": 0.4},
        {"design_method": "boston", "figures": {"base_time_h": 4}},
        {"tc_method": "nrcs_lag", "moisture": "III"},
        {"curve_number": 5},
        {"curve_number": 5, "design_method": "rational"},
        {"curve_number": 25},
        {"curve_number": 100, "design_method": "rational"},
        *({"tc_method": each.key, "runoff_coefficient": 0.4} for each in CONCENTRATION_FORMULAS),
        *({"design_method": each.key} for each in PEAK_METHODS),
        *({"hydrograph_method": each.key} for each in HYDROGRAPH_METHODS if each.key not in ("own", "wu")),
        {"hydrograph_method": "wu", "figures": {"slope": 0.002}},
        *(
            {
                "disaggregation": each.key,
                "design_method": "rational",
                "ratios": {60: 0.4} if each.key == "ratios" else {},
            }
            for each in DISAGGREGATIONS
        ),
        {"idf_form": IDF_FORMS[0].key, "design_method": "rational"},
    ],
    ids=str,
)
def test_a_calculator_gives_the_flood_from_the_numbers_shown(options):
    result = studied(**{"figures": FIGURES, **options})
    assert checked(steps(result, result.basins[0])) == result.basins[0].adopted.discharge_m3s


@pytest.mark.parametrize(
    ("gauge", "options"),
    [
        *((GAUGE, {"flow_distribution": each.key}) for each in DISTRIBUTIONS),
        *((GAUGE, {"flow_estimator": each.key}) for each in ESTIMATORS),
        (Series("G", (*VERDE_PEAKS, 0, 0, 0)), {}),
    ],
)
def test_a_gauged_flood_is_worked_from_its_fit(gauge, options):
    result = studied(gauge, design_method="gauged", gauge_area_km2=30, **options)
    assert checked(steps(result, result.basins[0])) == result.basins[0].adopted.discharge_m3s


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"vee_m": 0.2, "bottom_width_m": 6, "freeboard_m": 0.5},
        {"bottom_width_m": 4, "side_slope": 0, "bend_radius_m": 60},
        {"shape": "circle", "bottom_width_m": 5},
        {"shape": "parabola", "bottom_width_m": 12, "height_m": 4},
    ],
)
def test_a_channel_is_worked_to_its_total_depth(options):
    design = design_channel(20, ChannelOptions(0.002, **options))
    assert checked(channel_steps(design)) == design.total_depth_m


@given(st.sampled_from(list(INLETS)), st.floats(0.05, 6), st.floats(0, 0.3), st.floats(0, 3), st.integers(1, 3))
def test_a_culvert_is_worked_under_both_controls(inlet, number, slope, tailwater_m, barrels):
    options = CulvertOptions(20, slope, inlet, tailwater_m)
    culvert = check_culvert(number * barrels * 1.2, 1.5, 1.5, barrels, options)
    assert [checked([step]) for step in culvert_steps(culvert, options)] == [culvert.inlet_hw_m, culvert.outlet_hw_m]


def test_a_line_shows_its_inputs_and_as_many_figures_as_it_needs():
    sheet = Sheet({"a_m": 100.0123, "b_m": 100, "k": -2}).work("c_m = {k} × ({a_m} − {b_m})")
    assert sheet.inputs.split() == ["k", "=", "−2;", "a", "=", "100.0", "m;", "b", "=", "100", "m"]
    assert str(sheet.lines[0]) == "c = k (a − b) = (−2) × (100.0123 − 100) = −0.0246 m"


def test_numbers_that_do_not_give_the_engines_result_are_not_shown():
    assert str(Sheet({"a": 2}).work("c = 3 × {a}", result=5).lines[0]) == "c = 5"
