import numpy as np
import pytest
from cases import VERDE_PEAKS, walled_valley
from qgis.core import QgsProcessingException, QgsProperty
from qgis_helpers import MEMORY, NORTH, UTM, WEST, Log, centre, column, point, point_wkt, rows, run, table, write_dem

UNIT = [
    {"time_h": float(at), "discharge_m3s": flow}
    for at, flow in enumerate([0.0, 1.0, 3.0, 3.8, 2.7, 1.6, 1.0, 0.6, 0.0])
]


@pytest.fixture
def idf():
    return run("idffromcoefficients", IDF_A=600, IDF_M=0.2, IDF_N=0.65, RETURN_PERIODS="2, 10, 100", IDF=MEMORY)["IDF"]


def strip(first, last):
    west, east = WEST + 100 * first, WEST + 100 * last
    return f"POLYGON(({west} {NORTH}, {east} {NORTH}, {east} {NORTH - 9000}, {west} {NORTH - 9000}, {west} {NORTH}))"


@pytest.mark.parametrize("suffix", [None, "gpkg", "shp"])
def test_no_figure_is_typed_from_the_dem_to_the_network(study, idf, tmp_path, suffix):
    def step(name, output, **inputs):
        return run(name, **inputs, **{output: str(tmp_path / f"{name}.{suffix}") if suffix else MEMORY})[output]

    outlets = table([{"name": "Alta", "wkt": point_wkt(25, 23)}, {"name": "Baja", "wkt": point_wkt(55, 23)}], "Point")
    parts = step("subbasins", "SUBBASINS", DEM=study["DEM"], OUTLETS=outlets)
    measured = step("morphometry", "MORPHOMETRY", BASINS=parts, DEM=study["DEM"])
    cover = write_dem(tmp_path / "cover.tif", np.where(np.arange(66)[:, None] <= 25, 10, 40) * np.ones(47, np.uint8))
    soils = run(
        "native:reprojectlayer",
        INPUT=table([{"group": "C", "wkt": strip(0, 47)}], "Polygon"),
        TARGET_CRS="EPSG:4326",
        OUTPUT=MEMORY,
    )["OUTPUT"]
    covered = step(
        "curvenumber", "COVERED_BASINS", BASINS=measured, COVER_RASTER=cover, SOIL_POLYGONS=soils, SOIL_FIELD="group"
    )
    timed = step("concentrationtime", "TIMES", BASINS=covered, TC_METHOD=6)
    flows = rows(run("designhydrograph", BASINS=timed, IDF=idf, HYDROGRAPH_METHOD=4, FLOWS=MEMORY)["FLOWS"])
    for flow, number in zip(flows[::3], (73, 85)):
        retention = 25400 / number - 254
        assert flow["runoff_coefficient"] * flow["rain_mm"] == pytest.approx(
            (flow["rain_mm"] - 0.2 * retention) ** 2 / (flow["rain_mm"] + 0.8 * retention)
        )
    assert not any("polygon_unlike" in flow["warnings"] for flow in flows)
    routed = run(
        "routenetwork",
        BASINS=timed,
        IDF=idf,
        REACH_WIDTH=5,
        ROUTED_PEAKS=MEMORY,
        FLOWS=MEMORY,
        REPORT=str(tmp_path / "r.html"),
    )
    own, peaks = rows(routed["FLOWS"])[-2:], rows(routed["ROUTED_PEAKS"])[-2:]
    areas_km2 = column(parts, "area_km2")
    assert peaks[1]["total_area_km2"] == pytest.approx(sum(areas_km2))
    excess_m3 = sum(1000 * area * flow["rain_mm"] * flow["runoff_coefficient"] for area, flow in zip(areas_km2, own))
    assert peaks[1]["volume_out_m3"] == pytest.approx(excess_m3, rel=1e-3)
    assert routed["PEAK_DISCHARGE"] == peaks[1]["discharge_m3s"] < sum(flow["discharge_m3s"] for flow in own)


def test_a_figure_comes_from_a_field_an_expression_or_the_keyboard():
    basins = table(
        [{"ha": 360.0, "c": 0.2, "runoff_coefficient": 0.9}, {"ha": 720.0, "c": 0.5, "runoff_coefficient": 0.9}]
    )
    inputs = {
        "BASINS": basins,
        "METHODS": [0],
        "INTENSITY": 10,
        "AREA": QgsProperty.fromExpression('"ha" / 100'),
        "FLOWS": MEMORY,
    }
    for coefficient, expected in ((None, [9, 18]), (0.1, [1, 2]), (QgsProperty.fromField("c"), [2, 10])):
        assert column(
            run("peakflows", **inputs, RUNOFF_COEFFICIENT=coefficient)["FLOWS"], "discharge_m3s"
        ) == pytest.approx(expected)
    for wrong in (
        QgsProperty.fromField("nothing"),
        QgsProperty.fromExpression("1 +"),
        QgsProperty.fromExpression("'high'"),
    ):
        with pytest.raises(QgsProcessingException, match=r"fails|not a number"):
            run("peakflows", **inputs, RUNOFF_COEFFICIENT=wrong)


def test_rio_verde_with_no_layer_at_all(tmp_path):
    verde = {"AREA": 746.19, "CHANNEL_LENGTH": 37.67, "FALL": 645.12}
    shape = run("morphometry", **verde, PERIMETER=146.13, MORPHOMETRY=MEMORY, REPORT=str(tmp_path / "m.html"))
    assert shape["GRAVELIUS"] == pytest.approx(1.509, abs=5e-4)
    times = run(
        "concentrationtime", BASINS=shape["MORPHOMETRY"], TC_METHOD=1, ALL_TIMES=MEMORY, REPORT=str(tmp_path / "t.html")
    )
    assert 60 * times["TC_H"] == pytest.approx(311.6, abs=0.05)
    assert [row["tc_method"] for row in rows(times["ALL_TIMES"]) if row["in_range"]] == ["temez"]
    fits = run("frequencyanalysis", INPUT=table([{"value": value} for value in VERDE_PEAKS]), QUANTILES=MEMORY)[
        "QUANTILES"
    ]
    log = Log()
    result = run(
        "peakflows",
        log,
        **verde,
        INTENSITY=4.75,
        RUNOFF_COEFFICIENT=0.4,
        GAUGED=fits,
        ADOPT=2,
        FLOWS=MEMORY,
        REPORT=str(tmp_path / "p.html"),
    )
    assert result["PEAK_DISCHARGE"] == pytest.approx(60.65, rel=1e-3)
    flows = rows(result["FLOWS"])
    assert [row["method"] for row in flows if row["adopted"]] == ["mcmath"]
    assert [row["discharge_m3s"] for row in flows if row["method"] == "gauged"] == [
        row["quantile"] for row in rows(fits) if row["rank"] == 1
    ]
    assert any("Myers was left out" in line for line in log.lines)
    assert "393.8*" in (tmp_path / "p.html").read_text("utf-8")


def test_your_own_polygon_line_and_profile(study):
    basin = table([{"area_km2": 1.0, "wkt": strip(0, 40)}], "Polygon")
    line = table(
        [{"name": "río", "wkt": "LINESTRING({} {}, {} {})".format(*centre(10, 23), *centre(55, 23))}], "LineString"
    )
    profile = table([{"progresiva": 0.0, "cota": 145.0}, {"progresiva": 4000.0, "cota": 105.0}])
    result = run("morphometry", BASINS=basin, CHANNELS=line, PROFILES=profile)
    assert (result["AREA_KM2"], result["CHANNEL_KM"], result["SLOPE_10_85"]) == pytest.approx((36, 4, 0.01), rel=1e-3)
    assert run("morphometry", BASINS=basin, CHANNELS=line, DEM=study["DEM"])["FALL_M"] == pytest.approx(45)


def test_a_burnt_culvert(tmp_path):
    heights = walled_valley()
    heights[30] = 400
    inputs = {"DEM": write_dem(tmp_path / "road.tif", heights), "OUTLET": point(55, 23)}
    culvert = table(
        [{"id": 1, "wkt": "LINESTRING({} {}, {} {})".format(*centre(29, 23), *centre(31, 23))}], "LineString"
    )
    assert (
        run("delineatebasins", **inputs, BURN_LINES=culvert)["AREA_KM2"]
        > 1.8 * run("delineatebasins", **inputs)["AREA_KM2"]
    )


def test_an_edited_table_of_classes(tmp_path):
    inputs = {
        "BASINS": table([{"id": 1, "wkt": strip(0, 40)}], "Polygon"),
        "COVER_FIELD": "uso",
        "SOIL_GROUP": 2,
        "TABLE": 1,
    }
    inputs["COVER_POLYGONS"] = table(
        [{"uso": "woods_good", "wkt": strip(0, 10)}, {"uso": "ZONA COMERCIAL", "wkt": strip(10, 30)}], "Polygon"
    )
    log, path = Log(), tmp_path / "table.csv"
    assert run("curvenumber", log, **inputs, LOOKUP=str(path), REPORT=str(tmp_path / "c.html"))[
        "CURVE_NUMBER"
    ] == pytest.approx((55 + 2 * 92) / 3)
    assert "25% of the basin" in log.warnings[0]
    path.write_text(
        path.read_text("utf-8").replace("commercial,Commercial district,89,92", "zona comercial,,89,85"), "utf-8"
    )
    assert run("curvenumber", **inputs, OWN_TABLE=str(path))["CURVE_NUMBER"] == pytest.approx(75)


def test_an_areal_series_goes_on_to_annual_maxima():
    stations = table(
        [
            {"station_id": name, "mm": mm, "wkt": point_wkt(45, at)}
            for name, mm, at in (("A", 10.0, 4.5), ("B", 50.0, 14.5))
        ],
        "Point",
    )
    inputs = {"BASINS": table([{"basin_id": "Cuenca", "wkt": strip(0, 40)}], "Polygon"), "STATIONS": stations}
    single = run("arealrain", **inputs, RAIN_FIELD="mm", ISOHYETS=MEMORY, AREAL_RAIN=MEMORY)
    assert single["RAIN_MM"] == pytest.approx(40)
    assert column(single["ISOHYETS"], "rain_mm") == [15, 20, 25, 30, 35, 40, 45]
    days = np.arange("2001-01-01", "2003-01-01", dtype="datetime64[D]").astype(str).tolist()
    storms = {"2001-03-01": ("80", "40"), "2002-03-01": ("", "44")}
    series = table([{"date": day, **dict(zip("AB", storms.get(day, ("0.5", "0"))))} for day in days])
    areal = run("arealrain", **inputs, SERIES=series, AREAL_SERIES=MEMORY)["AREAL_SERIES"]
    assert column(run("annualmaxima", TABLE=areal, MAXIMA=MEMORY)["MAXIMA"], "value") == pytest.approx([50, 44])


def test_the_exam_and_back_again(tmp_path):
    number = run("calibratelosses", AREA=50, RAIN="50", VOLUME=1_050_000)["CURVE_NUMBER"]
    storm = {
        "AREA": 50,
        "CURVE_NUMBER": number,
        "RAIN_DEPTH": 40,
        "STORM_DURATION": 3,
        "STORM_PATTERN": 1,
        "HYDROGRAPH_METHOD": 10,
    }
    flood = run(
        "designhydrograph",
        **storm,
        OWN_UNIT=table(UNIT),
        OWN_DURATION=1,
        HYDROGRAPHS=MEMORY,
        REPORT=str(tmp_path / "h.html"),
    )
    assert flood["PEAK_DISCHARGE"] == pytest.approx(45.61, abs=0.03)
    derived = run(
        "deriveunithydrograph",
        STORM=flood["HYDROGRAPHS"],
        AREA=49.32,
        UNIT_HYDROGRAPH=MEMORY,
        REPORT=str(tmp_path / "u.html"),
    )
    assert derived["CURVE_NUMBER"] == pytest.approx(number)
    assert column(derived["UNIT_HYDROGRAPH"], "discharge_m3s") == pytest.approx(
        [row["discharge_m3s"] for row in UNIT], abs=1e-6
    )
    changed = run(
        "changeduration",
        OWN_UNIT=derived["UNIT_HYDROGRAPH"],
        NEW_DURATION=2,
        UNIT_HYDROGRAPH=MEMORY,
        REPORT=str(tmp_path / "s.html"),
    )
    assert max(column(changed["UNIT_HYDROGRAPH"], "discharge_m3s")) == pytest.approx(3.4)


def test_a_storm_with_dates():
    storm = [
        {"fecha": f"25/03/2001 {at:02}:00", "lluvia": 30.0 * (at == 1), "caudal": 2 + 10 * row["discharge_m3s"]}
        for at, row in enumerate(UNIT)
    ]
    assert run("deriveunithydrograph", STORM=table(storm), AREA=49.32, LOSS_METHOD=1)["PHI_MMH"] == pytest.approx(20)


def test_the_critical_duration(idf, tmp_path):
    result = run(
        "designhydrograph",
        AREA=20,
        TC=2,
        CURVE_NUMBER=85,
        IDF=idf,
        STORM_PATTERN=1,
        CRITICAL_DURATION=True,
        TRIALS=MEMORY,
        REPORT=str(tmp_path / "h.html"),
    )
    trials = column(result["TRIALS"], "discharge_m3s")
    assert result["PEAK_DISCHARGE"] == max(trials) > trials[-1]


def test_a_peak_through_a_dam_and_down_a_reach(study, tmp_path):
    flood = run("peakhydrograph", DISCHARGE=100, PEARSON_M=2, PEARSON_G=0.6, HYDROGRAPH=MEMORY)
    storage = run(
        "storagecurve",
        DEM=study["DEM"],
        OUTLET=point(55, 23),
        HEIGHT=15,
        STORAGE=MEMORY,
        REPORT=str(tmp_path / "s.html"),
    )["STORAGE"]
    dam = run(
        "routereservoir",
        INFLOW=flood["HYDROGRAPH"],
        STORAGE=storage,
        CREST=117,
        WEIR_LENGTH=15,
        ROUTED=MEMORY,
        REPORT=str(tmp_path / "d.html"),
    )
    assert dam["PEAK_DISCHARGE"] == pytest.approx(1.71 * 15 * (dam["HIGHEST_LEVEL"] - 117) ** 1.5, rel=1e-3)
    below = run(
        "routereach", INFLOW=dam["ROUTED"], REACH_LENGTH=8, REACH_SLOPE=0.002, REACH_WIDTH=10, ROUTED_PEAKS=MEMORY
    )
    assert below["PEAK_DISCHARGE"] < dam["PEAK_DISCHARGE"] < 100
    assert rows(below["ROUTED_PEAKS"])[0]["volume_out_m3"] == pytest.approx(flood["VOLUME_M3"], rel=0.01)
    with pytest.raises(QgsProcessingException, match="overtopped"):
        run("routereservoir", INFLOW=flood["HYDROGRAPH"], STORAGE=storage, CREST=121.5, WEIR_LENGTH=2)


def test_overland_flow(tmp_path):
    result = run(
        "overlandflow",
        INTENSITY=36,
        DURATION=30,
        LENGTH=50,
        SLOPE=0.01,
        WIDTH=20,
        HYDROGRAPH=MEMORY,
        REPORT=str(tmp_path / "o.html"),
    )
    assert (result["EQUILIBRIUM_M3S"], result["PEAK_DISCHARGE"]) == pytest.approx((0.01, 0.0115))


def test_a_sewer(idf, tmp_path):
    def pipe(name, start, end, area_ha):
        return {
            "pipe_id": name,
            "area_ha": area_ha,
            "wkt": "LINESTRING({} {}, {} {})".format(*centre(*start), *centre(*end)),
        }

    pipes = [pipe("c", (1, 1), (3, 1), 1.0), pipe("a", (1, 0), (1, 1), 2.0), pipe("b", (0, 1), (1, 1), 3.0)]
    inputs = {"IDF": idf, "RUNOFF_COEFFICIENT": 0.6, "SLOPE": 0.01, "INLET_TIME": 10}
    main, first, _ = rows(
        run(
            "stormsewer",
            PIPES=table(pipes, "LineString", UTM),
            **inputs,
            SIZED_PIPES=MEMORY,
            REPORT=str(tmp_path / "s.html"),
        )["SIZED_PIPES"]
    )
    assert (first["downstream_id"], main["downstream_id"], main["total_area_ha"]) == ("c", None, 6)
    assert first["discharge_m3s"] == pytest.approx(0.6 * 2 * 600 * 10**0.2 / 10**0.65 / 360)
    with pytest.raises(QgsProcessingException, match="several pipes"):
        run("stormsewer", PIPES=table([*pipes[:2], pipe("b", (1, 1), (0, 1), 3.0)], "LineString"), **inputs)


def test_a_study_with_a_curve_number_for_each_outlet_and_a_gauge(study, tmp_path):
    outlets = table(
        [{"name": name, "cn": cn, "wkt": point_wkt(row, 23)} for name, cn, row in (("a", 100, 25), ("b", 70, 55))],
        "Point",
    )
    peaks = table([{"year": 1992 + at, "value": value} for at, value in enumerate(VERDE_PEAKS)])
    study.update(
        OUTLET=None,
        OUTLETS=outlets,
        CURVE_NUMBER=QgsProperty.fromField("cn"),
        GAUGED=peaks,
        GAUGE_AREA=20,
        DESIGN_METHOD=2,
    )
    result = run(
        "floodstudy",
        **study,
        METHODS=[0, 12],
        HYDROGRAPH_METHOD=4,
        FLOWS=MEMORY,
        CHANNELS=MEMORY,
        BASINS=MEMORY,
        REPORT=str(tmp_path / "r.html"),
    )
    shares = [row["runoff_coefficient"] for row in rows(result["FLOWS"]) if row["method"] == "snyder"]
    assert shares[:3] == pytest.approx([1] * 3)
    assert max(shares[3:]) < 0.9
    assert column(result["CHANNELS"], "discharge_m3s") == pytest.approx(
        [192.83 * (area / 20) ** 0.8 for area in column(result["BASINS"], "area_km2")], rel=1e-3
    )


def test_blank_rows_at_the_end_of_a_spreadsheet_are_not_data(tmp_path):
    path = tmp_path / "avenida.csv"
    path.write_text("tiempo_h;caudal\n0;0\n1;12,5\n2;0\n;\n ;\n")
    assert run("routereach", INFLOW=str(path), MUSKINGUM_K=1, MUSKINGUM_X=0.5)["PEAK_DISCHARGE"] == pytest.approx(12.5)
