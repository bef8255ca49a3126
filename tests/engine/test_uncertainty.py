import math
from dataclasses import replace

import pytest
from cases import codes
from study_helpers import studied

from hydrogis.core.progress import SILENT
from hydrogis.study import run_study
from hydrogis.study.uncertainty import UncertaintyOptions, design_band


def test_the_band_of_a_product_of_lognormals_is_the_closed_form():
    options = UncertaintyOptions(curve_number_sd=5, tc_cv=0.3, samples=20_000)
    band = design_band(
        lambda rain, number, tc: 100 * rain * math.exp(number / 50) / tc, (0.2, 0.2), None, options, SILENT
    )
    variances = {"record": 0.04, "curve_number": 0.01, "tc": math.log(1.09)}
    reach = 1.6449 * math.sqrt(sum(variances.values()))
    assert (band.lower_m3s, band.upper_m3s) == pytest.approx((100 * math.exp(-reach), 100 * math.exp(reach)), rel=0.01)
    assert band.alone_m3s["record"] == pytest.approx((100 * math.exp(-0.329), 100 * math.exp(0.329)), rel=1e-3)
    assert band.largest == "tc"


def test_a_rational_flow_with_only_the_record_in_doubt_follows_the_confidence_limits():
    options = {"design_method": "rational", "runoff_coefficient": 0.5, "uncertainty": UncertaintyOptions(0, 0)}
    study = studied().study
    result = run_study(
        replace(
            study,
            place=replace(study.place, stations=[]),
            records=study.records[:1],
            options=replace(study.options, **options),
        )
    )
    band, analysis = result.basins[0].band, result.analyses[0]
    quantile = analysis.quantiles[-1]
    assert analysis.confidence == 0.9
    assert band.upper_m3s / band.discharge_m3s == pytest.approx(quantile.upper / quantile.value, rel=1e-3)
    assert band.lower_m3s / band.discharge_m3s == pytest.approx(quantile.lower / quantile.value, rel=1e-3)
    assert band.shares == {"record": 1, "curve_number": 0, "tc": 0}


@pytest.mark.parametrize("more", [{}, {"moisture": "III", "hydrograph_method": "triangular"}])
def test_the_band_is_seeded_and_holds_the_design(more):
    first, again, other = (
        studied(uncertainty=UncertaintyOptions(samples=100, seed=seed), **more).basins[0] for seed in (1, 1, 2)
    )
    assert first.band == again.band != other.band
    assert first.band.lower_m3s < first.band.discharge_m3s == first.adopted.discharge_m3s < first.band.upper_m3s
    assert first.band.lower_depth_m < first.channel.normal_depth_m < first.band.upper_depth_m


def test_a_band_with_no_record_behind_it_says_so():
    assert codes(design_band(lambda *_: 1, None, None, UncertaintyOptions(), SILENT).notices) == {"band_without_record"}
