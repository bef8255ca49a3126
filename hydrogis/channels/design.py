"""A channel in uniform flow, sized and checked."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..core.libraries import np
from ..core.methods import Method
from ..core.notices import Notice, Notices, merge
from ..core.text import Text
from ..core.units import FOOT_M
from . import checks
from .options import ChannelOptions
from .sections import Circle, Section, Trapezoid
from .solving import BEST_SECTION, PIPE_FILLING, solve
from .uniform import (
    CRITICAL_FLOW,
    GRAVITY_MS2,
    JUMP,
    MANNING,
    conjugate_depth_m,
    critical_depths_m,
    froude_number,
    manning_discharge_m3s,
    normal_depths_m,
    velocity_head_m,
)

_RATING_STEPS = 40


def usbr_coefficient_m(discharge_m3s: float) -> float:
    return float(np.interp(discharge_m3s / FOOT_M**3, (20, 3000), (1.5, 2.5))) * FOOT_M


def usbr_freeboard_m(discharge_m3s: float, depth_m: float) -> float:
    return math.sqrt(usbr_coefficient_m(discharge_m3s) * depth_m)


USBR_FREEBOARD = Method(
    "usbr_freeboard",
    Text("Freeboard (USBR)"),
    "f = √(C y)",
    Text(
        "Used when no freeboard is given. y is the normal depth; C rises in a straight line from 0.46 m at 0.57 m³/s "
        "to 0.76 m at 85 m³/s, and is constant beyond. A local standard comes first."
    ),
    "US Bureau of Reclamation; Chow (1959)",
    limits=(),
)
METHODS = (
    MANNING,
    CRITICAL_FLOW,
    JUMP,
    BEST_SECTION,
    USBR_FREEBOARD,
    checks.PERMISSIBLE_VELOCITY,
    checks.SUPERELEVATION,
)


@dataclass(frozen=True)
class ChannelDesign:
    discharge_m3s: float
    shape: str
    section: Section
    slope: float
    manning_n: float
    normal_depth_m: float
    critical_depth_m: float
    conjugate_depth_m: float | None
    velocity_ms: float
    froude: float
    superelevation_m: float
    freeboard_m: float
    """Where the section's top is fixed, what is left of it above the water at the outer bank."""
    methods: tuple[Method, ...]
    notices: Notices

    @property
    def bottom_width_m(self) -> float:
        """Or a pipe's diameter."""
        if isinstance(self.section, Circle):
            return self.section.diameter_m
        return self.section.bottom_width_m if isinstance(self.section, Trapezoid) else 0.0

    @property
    def side_slope(self) -> float | None:
        return self.section.side_slope if isinstance(self.section, Trapezoid) else None

    @property
    def vee_m(self) -> float | None:
        return self.section.vee_m or None if isinstance(self.section, Trapezoid) else None

    @property
    def total_depth_m(self) -> float:
        return self.normal_depth_m + self.superelevation_m + self.freeboard_m

    @property
    def top_width_m(self) -> float:
        """Between the tops of the banks."""
        return self.bottom_width_m if self.section.is_closed else self.section.top_width_m(self.total_depth_m)

    @property
    def area_m2(self) -> float:
        return self.section.area_m2(self.normal_depth_m)

    @property
    def perimeter_m(self) -> float:
        return self.section.wetted_perimeter_m(self.normal_depth_m)

    @property
    def surface_m(self) -> float:
        return self.section.top_width_m(self.normal_depth_m)

    @property
    def radius_m(self) -> float:
        return self.area_m2 / self.perimeter_m

    @property
    def energy_m(self) -> float:
        return self.normal_depth_m + velocity_head_m(
            self.section, self.normal_depth_m, self.discharge_m3s, self.manning_n
        )

    @property
    def shear_pa(self) -> float:
        return 1000 * GRAVITY_MS2 * self.radius_m * self.slope

    def rating(self) -> list[tuple[float, float, float]]:
        """Depth, discharge and velocity, up to the top of the banks."""
        depths_m = np.linspace(0, self.total_depth_m, _RATING_STEPS + 1)[1:].tolist()
        flows = [manning_discharge_m3s(self.section, each, self.slope, self.manning_n) for each in depths_m]
        return [
            (0.0, 0.0, 0.0),
            *((each, flow, flow / self.section.area_m2(each)) for each, flow in zip(depths_m, flows)),
        ]


def design_channel(discharge_m3s: float | None, options: ChannelOptions, notices: Notices = ()) -> ChannelDesign:
    """The discharge is ``None`` when the capacity is what is solved for."""
    section, discharge_m3s, slope, depth_m = solve(discharge_m3s, options)
    manning_n, methods = options.manning_n, [MANNING, CRITICAL_FLOW, JUMP]
    methods += [BEST_SECTION] * (options.solve_for == "depth" and options.section is None)
    froude, velocity_ms = (
        froude_number(section, depth_m, discharge_m3s, manning_n),
        discharge_m3s / section.area_m2(depth_m),
    )
    criticals_m, fastest_ms = (
        critical_depths_m(section, discharge_m3s, manning_n),
        options.fastest_ms or checks.LININGS[options.lining].fastest_ms,
    )
    methods += [checks.PERMISSIBLE_VELOCITY] * (fastest_ms < math.inf)
    notices = merge(
        notices,
        MANNING.check(slope=slope, manning_n=manning_n),
        checks.regime_doubts(froude, velocity_ms),
        checks.velocity_doubts(velocity_ms, fastest_ms),
        checks.several_depths(
            "several_normal_depths", normal_depths_m(section, discharge_m3s, slope, manning_n), depth_m
        ),
        checks.several_depths("several_critical_depths", criticals_m, criticals_m[0]),
    )
    rise_m = 0.0
    if options.bend_radius_m and (top_m := section.top_width_m(depth_m)):
        rise_m = checks.superelevation_m(velocity_ms, top_m, options.bend_radius_m, froude)
        notices += checks.SUPERELEVATION.check(radius_ratio=options.bend_radius_m / top_m)
        methods.append(checks.SUPERELEVATION)
    needed_m = options.freeboard_m
    if needed_m is None:
        needed_m = (
            (1 - PIPE_FILLING) * section.height_m if section.is_closed else usbr_freeboard_m(discharge_m3s, depth_m)
        )
        methods += [USBR_FREEBOARD] * (not section.is_closed)
    left_m = min(section.height_m, options.height_m or math.inf) - depth_m - rise_m
    if left_m < needed_m - 1e-6:
        notices += (
            Notice(
                "low_freeboard",
                "The freeboard is {left:.2f} m, and should be {needed:.2f} m.",
                left=left_m,
                needed=needed_m,
            ),
        )
    return ChannelDesign(
        discharge_m3s,
        options.shape,
        section,
        slope,
        manning_n,
        depth_m,
        criticals_m[0],
        conjugate_depth_m(section, depth_m, discharge_m3s, manning_n),
        velocity_ms,
        froude,
        rise_m,
        needed_m if math.isinf(left_m) else left_m,
        tuple(methods),
        notices,
    )
