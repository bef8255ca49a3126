import pytest
from cases import BOLIVAR_MM, PAMPAHUTA_HOURLY_MM, PAMPAHUTA_MM, VERDE_PERIODS, codes
from hypothesis import given
from hypothesis import strategies as st

from hydrogis import InputError
from hydrogis.frequency import analyse
from hydrogis.rainfall import IdfCurve, StationWeight, alternating_block_mm, areal_idf, disaggregate
from hydrogis.records import Series


def test_pampahuta_at_one_hour():
    quantiles = analyse(Series("Pampahuta", PAMPAHUTA_MM), VERDE_PERIODS).quantiles
    hourly = [disaggregate(each.return_period, each.value, interval_factor=1).intensity_mmh(60) for each in quantiles]
    assert hourly == pytest.approx(PAMPAHUTA_HOURLY_MM, abs=0.006)


def test_bolivar_with_the_fixed_interval_factor():
    (quantile,) = analyse(Series("Bolívar", BOLIVAR_MM), [100]).quantiles
    assert disaggregate(100, quantile.value).depth_mm(1440) == pytest.approx(473.21, abs=0.01)


def test_grunsky_in_the_chilean_exam():
    assert disaggregate(10, 113.1, "grunsky", 1).depth_mm(180) == pytest.approx(40, abs=0.02)


@given(st.floats(0.5, 5000))
def test_between_and_beyond_the_table_the_curve_is_the_formula(duration_min):
    curve = disaggregate(10, 100, interval_factor=1)
    assert curve.depth_mm(duration_min) == pytest.approx(100 * (duration_min / 1440) ** 0.25)
    assert codes(curve.check(duration_min)) - {"steep_short_rain"} == (
        set() if 4.999999 < duration_min < 1440.000001 else {"idf_extrapolated"}
    )


def test_alternating_blocks_worked_by_hand():
    curve = IdfCurve(10, (10, 20, 30, 40, 50), (20, 30, 36, 40, 41))
    assert alternating_block_mm(curve, 10, 5) == pytest.approx([1, 6, 20, 10, 4])


@given(st.integers(1, 60), st.data())
def test_the_storm_holds_the_depth_of_every_duration(blocks, data):
    curve, width = disaggregate(10, 80), data.draw(st.integers(1, blocks))
    storm = alternating_block_mm(curve, 15, blocks)
    wettest = max(storm[start : start + width].sum() for start in range(blocks - width + 1))
    assert wettest == pytest.approx(curve.depth_mm(15 * width))


CURVES = {"007": [disaggregate(10, 100, interval_factor=1)], "Río": [disaggregate(10, 60, interval_factor=1)]}


def test_weighting_worked_by_hand():
    (curve,) = areal_idf([StationWeight("7", 0.25), StationWeight("RIO", 0.75)], CURVES, areal_reduction=0.9)
    assert curve.depth_mm(1440) == pytest.approx(63)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: areal_idf([StationWeight("007", 0.6)], CURVES), "add up to 0.6"),
        (lambda: areal_idf([StationWeight("007", 60), StationWeight("Río", 40)], CURVES), "from 0 to 1"),
        (lambda: areal_idf([StationWeight("X", 1)], CURVES), "'X' has a weight but no usable rain"),
        (
            lambda: areal_idf(
                [StationWeight("007", 0.5), StationWeight("B", 0.5)], {**CURVES, "B": [disaggregate(5, 9)]}
            ),
            "differ",
        ),
        (lambda: IdfCurve(10, (10, 20), (30, 20)), "does not fall"),
        (lambda: IdfCurve(10, (10, 10), (30, 30)), "different durations"),
        (lambda: disaggregate(10, 50, interval_factor=13), "fixed-interval"),
    ],
)
def test_impossible_rain(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("method", "duration_min", "warns"),
    [("dyck_peschke", 10, True), ("dyck_peschke", 20, False), ("bell", 5, False), ("cartaya", 10, False)],
)
def test_short_rain_far_above_bells_share_of_the_hour_warns(method, duration_min, warns):
    notices = disaggregate(10, 100, method, ten_year_mm=100).check(duration_min)
    assert codes(notices) == ({"steep_short_rain"} if warns else set())
    if warns:  # (10 / 60)^0.25, and 0.54 × 10^0.25 − 0.5
        assert (notices[0].values["share"], notices[0].values["usual"]) == pytest.approx((63.89, 46.03), abs=0.01)
