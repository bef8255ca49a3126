from cases import BOLIVAR_MM, PAMPAHUTA_MM, walled_valley
from terrain_helpers import dem_of, outlet_at

from hydrogis.rainfall import Station
from hydrogis.records import Series
from hydrogis.study import Site, Study, StudyOptions, run_study


def studied(peaks=None, **options):
    dem = dem_of(walled_valley())
    site = Site(dem, [outlet_at(dem, 55, 23)], [Station("A", 500, -1000), Station("B {x}", 6000, -5000)])
    records = [Series("A", tuple(PAMPAHUTA_MM)), Series("B {x}", tuple(BOLIVAR_MM))]
    options = StudyOptions(**{"curve_number": 85, "return_periods": (10, 50), **options})
    return run_study(Study(site, records, options, peaks=peaks))
