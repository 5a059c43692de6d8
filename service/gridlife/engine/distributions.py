"""Distributions of uncertain inputs, such as a price."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats, Value


class Distribution(Protocol):
    @property
    def mean(self) -> float: ...

    def quantile(self, probability: Floats) -> Floats: ...

    def draw(self, rng: np.random.Generator, count: int) -> Value: ...


@dataclass(frozen=True)
class Fixed:
    """A certain figure. It uses no random numbers."""

    mean: float

    def quantile(self, probability: Floats) -> Floats:
        return np.full_like(probability, self.mean)

    def draw(self, rng: np.random.Generator, count: int) -> Value:
        return self.mean


@dataclass(frozen=True)
class Uniform:
    low: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    def quantile(self, probability: Floats) -> Floats:
        return self.low + (self.high - self.low) * probability

    def draw(self, rng: np.random.Generator, count: int) -> Value:
        return rng.uniform(self.low, self.high, count)


@dataclass(frozen=True)
class Triangular:
    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.mode + self.high) / 3

    def quantile(self, probability: Floats) -> Floats:
        width = self.high - self.low
        rising = self.low + np.sqrt(probability * width * (self.mode - self.low))
        falling = self.high - np.sqrt((1 - probability) * width * (self.high - self.mode))
        return np.where(probability * width < self.mode - self.low, rising, falling)

    def draw(self, rng: np.random.Generator, count: int) -> Value:
        return rng.triangular(self.low, self.mode, self.high, count)


@dataclass(frozen=True)
class Pert:
    """A beta distribution from `low` to `high` whose two shapes sum to 6."""

    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + 4 * self.mode + self.high) / 6

    @property
    def _shapes(self) -> tuple[float, float]:
        peak = (self.mode - self.low) / (self.high - self.low)
        return 1 + 4 * peak, 5 - 4 * peak

    def quantile(self, probability: Floats) -> Floats:
        return self.low + (self.high - self.low) * special.betaincinv(*self._shapes, probability)

    def draw(self, rng: np.random.Generator, count: int) -> Value:
        return self.low + (self.high - self.low) * rng.beta(*self._shapes, count)


@dataclass(frozen=True)
class PositiveNormal:
    """A normal distribution with its part below zero cut off. `centre` is at least 0."""

    centre: float
    std: float

    @property
    def _kept(self) -> float:
        return float(special.ndtr(self.centre / self.std))

    @property
    def mean(self) -> float:
        z = self.centre / self.std
        return self.centre + self.std * math.exp(-z * z / 2) / math.sqrt(math.tau) / self._kept

    def quantile(self, probability: Floats) -> Floats:
        above: Floats = special.ndtri((1 - probability) * self._kept)
        return np.maximum(self.centre - self.std * above, 0.0)

    def draw(self, rng: np.random.Generator, count: int) -> Value:
        return self.quantile(rng.random(count))


@dataclass(frozen=True)
class GammaAmount:
    mean: float
    shape: float

    def quantile(self, probability: Floats) -> Floats:
        return np.asarray(special.gammaincinv(self.shape, probability) * self.mean / self.shape)

    def draw(self, rng: np.random.Generator, count: int) -> Value:
        return rng.gamma(self.shape, self.mean / self.shape, count)
