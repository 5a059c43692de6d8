"""Samples that do not fit their neighbours, such as one taken from another unit.

Untreated oil only ages and the gases checked here stay dissolved, so a marked change for the
better needs a logged treatment. Hydrogen and carbon monoxide escape by themselves, and water and
breakdown voltage follow the temperature, so these are not checked.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from uuid import UUID

from gridlife.kit.schemas import Notice
from gridlife.transformers.oil_samples.load import LabSample
from gridlife.transformers.oil_samples.notices import notice
from gridlife.transformers.oil_samples.readings import Reading
from gridlife.transformers.register.units import TransformerUnitMeasure

_TDCG_SLACK_PPM, _TDCG_SLACK_SHARE = 3, 0.02
_ROUNDING = 1e-9


@dataclass(frozen=True)
class SampleDoubt:
    sample_id: UUID
    notice: Notice
    """`notices.translated` gives it in a report's language."""


@dataclass(frozen=True)
class _Sign:
    """A change for the better of at least `step`, and at least `share` of the earlier value."""

    name: str
    step: float
    share: float = 0
    gas: bool = False
    rises: bool = False

    def reverses(self, earlier: Reading, later: Reading) -> bool:
        """A limit counts as the value that makes the change least."""
        if self.name == "colour":  # "<2" names the step of the scale that the oil is nearest below.
            change = earlier.value - later.value
        else:
            change = later.least - earlier.most if self.rises else earlier.least - later.most
        return change + _ROUNDING >= self.step and change + _ROUNDING >= self.share * earlier.value


_SIGNS = (
    _Sign("ch4", 30, 0.75, gas=True),
    _Sign("c2h2", 5, 0.75, gas=True),
    _Sign("c2h4", 30, 0.75, gas=True),
    _Sign("c2h6", 30, 0.75, gas=True),
    _Sign("co2", 2000, 0.75, gas=True),
    _Sign("inhibitor_percent", 0.05, rises=True),
    _Sign("colour", 1),
    _Sign("acidity_mg_koh_per_g", 0.04, 0.5),
    _Sign("interfacial_tension_mn_per_m", 10, rises=True),
)


@dataclass(frozen=True)
class _Series:
    """One quantity's readings, oldest first, and the days of the measures that can improve it."""

    sign: _Sign
    samples: list[LabSample]
    readings: list[Reading]
    treated: list[date]

    def reverses(self, earlier: int, later: int) -> bool:
        if not self.sign.reverses(self.readings[earlier], self.readings[later]):
            return False
        first, last = self.samples[earlier].sampled_on, self.samples[later].sampled_on
        return not any(first <= day <= last for day in self.treated)

    def improvements(self) -> list[int]:
        """Where the written figures improve by the sign's step. No other reading can reverse."""
        way, least = 1 if self.sign.rises else -1, self.sign.step - 2 * _ROUNDING
        pairs = enumerate(pairwise(self.readings), 1)
        return [
            at for at, (earlier, later) in pairs if way * (later.value - earlier.value) >= least
        ]

    def peaks(self, at: int) -> bool:
        """Far worse than the reading before it and the two after it. With only one after it, that
        one is doubted instead: a real fault must not be put down to a mix-up.
        """
        return (
            0 < at < len(self.readings) - 2
            and self.reverses(at, at + 1)
            and self.reverses(at, at + 2)
            and self.sign.reverses(self.readings[at], self.readings[at - 1])
        )

    def doubt(self, code: str, at: int, before: int, **more: str | float) -> SampleDoubt:
        said = notice(
            code,
            quantity=self.sign.name,
            value=self.readings[at].written(),
            sampled_on=self.samples[at].sampled_on.isoformat(),
            before=self.readings[before].written(),
            before_on=self.samples[before].sampled_on.isoformat(),
            **more,
        )
        return SampleDoubt(self.samples[at].id, said)


def check(
    samples: Iterable[LabSample], measures: Sequence[TransformerUnitMeasure] = ()
) -> list[SampleDoubt]:
    """The doubts about one transformer's samples, oldest first. Excluded ones play no part."""
    counted = sorted((s for s in samples if not s.excluded), key=lambda s: s.sampled_on)
    turns = [
        (series, at)
        for series in (_series(sign, counted, measures) for sign in _SIGNS)
        for at in series.improvements()
        if series.reverses(at - 1, at)
    ]
    doubts = [doubt for sample in counted if (doubt := _total(sample))]
    if not turns and not doubts:
        return []
    order = {sample.id: at for at, sample in enumerate(counted)}
    doubts += _blamed(sorted(turns, key=lambda turn: order[turn[0].samples[turn[1]].id]))
    return sorted(doubts, key=lambda doubt: order[doubt.sample_id])


def _series(
    sign: _Sign, samples: list[LabSample], measures: Sequence[TransformerUnitMeasure]
) -> _Series:
    name, gas = sign.name, sign.gas
    having = [sample for sample in samples if name in (sample.ppm if gas else sample.oil)]
    treated = [measure.done_on for measure in measures if measure.can_improve(name)]
    return _Series(sign, having, [(s.ppm if gas else s.oil)[name] for s in having], treated)


def _blamed(turns: list[tuple[_Series, int]]) -> list[SampleDoubt]:
    """Which sample each turn for the better is put down to. The turns are oldest first."""
    doubts: list[SampleDoubt] = []
    doubted: set[UUID] = set()
    for series, at in turns:
        before = at - 1
        if series.peaks(before):
            after = series.readings[at].written()
            doubts.append(series.doubt("isolated_peak", before, before - 1, after=after))
        elif before and series.samples[before].id in doubted and not series.reverses(at - 2, at):
            # Another unit's oil is better in some ways and worse in others, so the honest sample
            # after it is measured against the one before it.
            continue
        else:
            doubts.append(series.doubt("unexplained_reversal", at, before))
        doubted.add(doubts[-1].sample_id)
    return doubts


def _total(sample: LabSample) -> SampleDoubt | None:
    reported = sample.reported_tdcg_ppm
    if reported is None or (total := sample.tdcg) is None:
        return None
    slack = max(_TDCG_SLACK_PPM, _TDCG_SLACK_SHARE * total.ppm) + _ROUNDING
    if total.ppm - slack <= reported and (total.missing or reported <= total.most_ppm + slack):
        return None
    day = sample.sampled_on.isoformat()
    return SampleDoubt(
        sample.id, notice("tdcg_differs", value=total.ppm, reported=reported, sampled_on=day)
    )
