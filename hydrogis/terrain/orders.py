"""Strahler orders, and Horton's laws."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..core.libraries import Array, np
from ..core.methods import Method
from ..core.text import Text

HORTON = Method(
    "horton",
    Text("Stream order and Horton's ratios"),
    "Rb = Nᵤ / Nᵤ₊₁;  Rl = Lᵤ₊₁ / Lᵤ;  Ra = Aᵤ₊₁ / Aᵤ;  Dd = Σ L / A",
    Text(
        "N, L and A are the number, mean length and mean area of the streams of Strahler order u. Each ratio is fitted "
        "over all orders. They, the order and the drainage density Dd depend on the stream threshold."
    ),
    "Horton (1945); Strahler (1957)",
    limits=(),
)


@dataclass(frozen=True)
class Order:
    order: int
    streams: int
    length_km: float
    mean_length_km: float
    mean_area_km2: float


def strahler_orders(below: Array, areas_km2: Array) -> Array:
    """``below`` is the index of each stream cell's or link's receiver, or -1."""
    highest, times, orders = [0] * (below.size + 1), [0] * (below.size + 1), [0] * below.size
    receivers = below.tolist()
    for cell in np.argsort(areas_km2).tolist():
        orders[cell] = order = max(highest[cell] + (times[cell] > 1), 1)
        receiver = receivers[cell]
        if order > highest[receiver]:
            highest[receiver], times[receiver] = order, 0
        times[receiver] += order == highest[receiver]
    return np.array(orders, int)


def count_orders(below: Array, areas_km2: Array, steps_km: Array) -> list[Order]:
    orders = strahler_orders(below, areas_km2)
    is_last = (below < 0) | (orders[below] != orders)
    found = []
    for order in np.unique(orders).tolist():
        ends, length_km = is_last & (orders == order), float(steps_km[orders == order].sum())
        count = int(ends.sum())
        found.append(Order(order, count, length_km, length_km / count, float(areas_km2[ends].mean())))
    return found


def horton_ratios(orders: Sequence[Order]) -> dict[str, float]:
    """Empty with fewer than two orders."""
    usable = [each for each in orders if each.length_km > 0]
    if len(usable) < 2:
        return {}
    logs = np.log([(1 / each.streams, each.mean_length_km, each.mean_area_km2) for each in usable])
    ratios = np.exp(np.polyfit([each.order for each in usable], logs, 1)[0])
    return dict(zip(("bifurcation_ratio", "length_ratio", "area_ratio"), ratios.tolist()))
