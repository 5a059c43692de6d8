"""A network made ready for calculation: the graph is searched once, whatever the rates."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gridlife.engine.network import switching
from gridlife.engine.network.indices import Indices, indices
from gridlife.engine.network.interruptions import Interruptions, interruptions
from gridlife.engine.network.model import Flags, Operation, Reals
from gridlife.kit.errors import Invalid
from gridlife.reliability.fault_rates.schemas import FaultRateSet, FaultSwitchingMinutes
from gridlife.reliability.indices.failures import Failures, Population, elements_of
from gridlife.reliability.indices.graph import ends, graph_of
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.prices import Amounts, Prices
from gridlife.reliability.indices.result import ReliabilityIndices
from gridlife.reliability.networks.feeders import feeders_of
from gridlife.reliability.networks.schemas import NetworkContent


@contextmanager
def refusing_too_large(field: str | None = None) -> Iterator[None]:
    """Around `interruptions`, which is where the graph is searched."""
    try:
        yield
    except switching.NetworkTooLargeError as error:
        raise Invalid(str(error), code="network_too_large", field=field) from error


class Model:
    def __init__(self, inputs: ReliabilityInputs) -> None:
        network = inputs.network
        self.inputs = inputs
        self.feeders = feeders_of(network)
        self.graph = graph_of(network)
        self.elements = elements_of(inputs, self.graph, self.feeders)
        sites = [element.vertices for element in self.elements]
        self.outcomes = switching.search(self.graph.topology, sites)
        self.customers = np.array([load.customers for load in network.loads], float)
        self.average_mw = np.array([load.average_mw for load in network.loads], float)
        shape = None if inputs.repair_time_shape == "fixed" else inputs.repair_time_shape
        self.prices = Prices(inputs, inputs.tariff, shape) if inputs.tariff else None
        self._population = Population(self.elements)
        self._stated = np.array([e.profile.repair_hours is not None for e in self.elements], bool)
        self._probabilities = min(fuse_probabilities(network)), min(tie_probabilities(network))

    def evaluate(self, rates: FaultRateSet | None = None) -> "Evaluation":
        """Under the inputs' set or another. Rates and times that the request states still win."""
        inputs = self.inputs
        rates = rates or inputs.fault_rates
        if inputs.switching_minutes is not None:
            stated = FaultSwitchingMinutes.model_validate(inputs.switching_minutes)
            rates = rates.model_copy(update={"switching_minutes": stated})
        minutes = rates.switching_minutes
        operation = Operation(
            minutes.remote / 60, minutes.mixed / 60, minutes.manual / 60, *self._probabilities
        )
        new_fuse = inputs.network.fuse_replacement_hours
        failures = self._population.failures(
            rates, operation.manual_hours if new_fuse is None else new_fuse
        )
        modes = failures.modes
        assert modes.temporary is not None
        modes = replace(modes, varies=self._stated[modes.site] & ~modes.temporary)
        with refusing_too_large():
            cuts = interruptions(
                self.outcomes, modes, operation, overlaps=inputs.overlapping_faults
            )
        return Evaluation(self, failures, cuts, indices(cuts, self.customers, self.average_mw))


@dataclass(frozen=True)
class Evaluation:
    """A model under one fault-rate set. Prices are worked out only when asked for."""

    model: Model
    failures: Failures
    cuts: Interruptions
    figures: Indices
    """By load, and by failure mode."""

    @cached_property
    def cost(self) -> Amounts | None:
        return self.model.prices.interruption_cost(self.cuts) if self.model.prices else None

    @cached_property
    def compensation(self) -> Amounts | None:
        return self.model.prices.compensation(self.cuts) if self.model.prices else None

    @cached_property
    def permanent(self) -> Flags:
        """For each mode."""
        assert self.failures.modes.temporary is not None
        return ~self.failures.modes.temporary

    @cached_property
    def element_faults(self) -> Reals:
        """Permanent faults a year, for each of the model's elements."""
        modes = self.failures.modes
        faults = np.bincount(modes.site, modes.rate * self.permanent, len(self.model.elements))
        return faults.astype(float)

    @property
    def faults_per_year(self) -> float:
        return float(self.element_faults.sum())

    @cached_property
    def indices(self) -> ReliabilityIndices:
        system, felt = self.figures.system, self.figures.experienced
        return ReliabilityIndices.model_validate(
            vars(system)
            | {
                "customer_interruptions": felt.customer_interruptions.sum(),
                "customer_hours": felt.customer_hours.sum(),
                "interruption_cost": self.cost.by_load.sum() if self.cost else None,
                "compensation": self.compensation.by_load.sum() if self.compensation else None,
            }
        )


def fuse_probabilities(network: NetworkContent) -> set[float]:
    """The different ones that the fuses have."""
    own = {
        gear.fuse_success_probability
        for branch in network.branches
        for *_, device, gear in ends(branch)
        if device == "fuse"
    }
    return {network.fuse_success_probability if each is None else each for each in own} or {1.0}


def tie_probabilities(network: NetworkContent) -> set[float]:
    own = {tie.transfer_probability for tie in network.ties}
    return {network.transfer_probability if each is None else each for each in own} or {1.0}
