"""How a result shows what was simulated."""

from gridlife.kit.schemas import Schema


class Histogram(Schema):
    """`counts[i]` iterations lie from `edges[i]` to `edges[i + 1]`."""

    edges: list[float]
    """The two edges of a single bin are equal where every iteration gave the same."""
    counts: list[int]


class Spread(Schema):
    """A simulated amount."""

    mean: float
    std: float
    standard_error: float
    """Of the mean."""
    p5: float
    p50: float
    p95: float


class Saving(Spread):
    """The reference's total less the alternative's, over the iterations."""

    probability_negative: float
    histogram: Histogram
    """The outer bins also hold the most extreme 0.1 % on their side."""


class IrrDistribution(Schema):
    """The IRR over the iterations. Those without one rank lowest, and make a percentile null."""

    p5: float | None
    p50: float | None
    p95: float | None
    probability_none: float
