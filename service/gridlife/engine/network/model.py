"""What the network calculation is given. Units are hours, MW and events a year."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Reals = NDArray[np.float64]
Flags = NDArray[np.bool_]

HOURS_PER_YEAR = 8760.0
MOMENTARY_HOURS = 3 / 60
"""An interruption of at most this length is momentary."""


class Device(IntEnum):
    NONE = 0
    """A joint that cannot be opened."""
    BREAKER = 1
    FUSE = 2
    DISCONNECTOR = 3


@dataclass(frozen=True)
class Topology:
    """Nodes and branches are the vertices; branch ends and ties are the edges.

    Number the vertices and the edges in the order of their ids: that order decides who is
    served first when back-up capacity is short.
    """

    vertices: int
    edge_from: Ints
    edge_to: Ints
    device: Ints
    """A `Device` for each edge."""
    remote: Flags
    normally_open: Flags
    sources: Ints
    load_vertex: Ints
    recloses: Flags | None = None
    """For each edge: a breaker that recloses by itself."""
    fuse_saving: Flags | None = None
    """For each edge: a fuse that a recloser above it saves from temporary faults."""
    demand_mw: Reals | None = None
    """For each load, what a back-up supply has to carry. Capacities count only with it."""
    source_capacity_mw: Reals | None = None
    """For each source. Here and below, infinity is no limit."""
    vertex_capacity_mw: Reals | None = None
    edge_capacity_mw: Reals | None = None


Sites = Sequence[Sequence[int]]
"""The vertices of each place that can fail: one for a branch or node, both ends for a device,
and any number for a common-mode fault."""


@dataclass(frozen=True)
class Modes:
    """Failure modes, one entry for each element, cause and duration class."""

    site: Ints
    rate: Reals
    """Of this duration class alone."""
    repair_hours: Reals
    """For a temporary fault: the time to replace a fuse that it blows."""
    temporary: Flags | None = None
    varies: Flags | None = None
    """Whether the repair time is the mean of a distribution. It matters only to prices."""


@dataclass(frozen=True)
class Operation:
    remote_hours: float = 5 / 60
    mixed_hours: float = 45 / 60
    manual_hours: float = 1.0
    fuse_success: float = 1.0
    transfer_probability: float = 1.0

    def __post_init__(self) -> None:
        if not 0 <= self.remote_hours <= self.mixed_hours <= self.manual_hours:
            raise ValueError("Switching times must satisfy 0 <= remote <= mixed <= manual.")
        if not (0 <= self.fuse_success <= 1 and 0 <= self.transfer_probability <= 1):
            raise ValueError("Fuse and transfer probabilities must lie between 0 and 1.")
