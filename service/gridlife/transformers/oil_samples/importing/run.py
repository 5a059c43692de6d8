"""Storing a file's samples."""

from collections import Counter, defaultdict
from datetime import date
from pathlib import Path
from uuid import UUID

from sqlalchemy import insert, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among, among_texts
from gridlife.core.jobs.kinds import Progress
from gridlife.kit import clock
from gridlife.kit.database import lock
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import Json
from gridlife.kit.tabular import Attempt, RowErrors, open_table
from gridlife.transformers.oil_samples.importing.columns import columns
from gridlife.transformers.oil_samples.importing.drafts import DETAILS, READINGS, Draft, Drafts
from gridlife.transformers.oil_samples.importing.schemas import (
    ImplausibleOilSample,
    OilSampleImportOptions,
    OilSampleImportResult,
)
from gridlife.transformers.oil_samples.notices import notice
from gridlife.transformers.oil_samples.placing import Tenures
from gridlife.transformers.oil_samples.schemas import GASES, OIL_TESTS
from gridlife.transformers.oil_samples.store import doubts_of
from gridlife.transformers.oil_samples.tables import OilSample

_IMPLAUSIBLE_LISTED = 10_000
_NAMES_SHOWN = 20


def run(
    session: Session, options: OilSampleImportOptions, path: Path, progress: Progress
) -> OilSampleImportResult:
    errors, tenures, rows = RowErrors(), Tenures(session), 0
    with open_table(path, columns(options.detection_limit_ppm), options) as table:
        table.require_one_of("transformer", "transformer_id")
        table.require_one_of(*READINGS)
        drafts = Drafts(table, tenures, errors)
        for row in table.rows(lambda share: progress(share / 2)):
            drafts.take(row)
            rows += 1

    lock(session, "oil samples")
    attempt = Attempt(session, options, errors)
    writer = _Writer(session, drafts, table.present)
    for done, draft in enumerate(drafts.found.values()):
        progress(0.5 + 0.3 * done / len(drafts.found))
        try:
            writer.take(draft)
        except Invalid as error:
            drafts.refuse(draft.row, error)
    implausible: list[ImplausibleOilSample] = []
    if not attempt.stopped:
        writer.finish()
        implausible = writer.implausible(tenures, stored=attempt.applied)
    result = OilSampleImportResult(**attempt.end(table, rows))
    if table.unknown:
        names = table.unknown[:_NAMES_SHOWN] + ["…"] * (len(table.unknown) > _NAMES_SHOWN)
        result.warnings.append(notice("columns_not_read", names=", ".join(names)))
    if not rows:
        result.warnings.append(notice("no_rows"))
    if attempt.stopped:
        return result
    writer.noted["implausible_samples"] = len(implausible)
    result.implausible = implausible[:_IMPLAUSIBLE_LISTED]
    result.warnings += [notice(code, count=n) for code, n in (+writer.noted).items()]
    return result.model_copy(update=writer.counts)


class _Writer:
    def __init__(self, session: Session, drafts: Drafts, present: frozenset[str]) -> None:
        self._session, self._drafts, self._present = session, drafts.found, present
        self._owners = {draft.transformer_id for draft in drafts.found.values()}
        numbers = [key for key in drafts.found if isinstance(key, str)]
        known = or_(
            OilSample.transformer_id == among(self._owners),
            OilSample.external_id == among_texts(numbers),
        )
        self._numbered: dict[str, OilSample] = {}
        self._of_day: defaultdict[tuple[UUID, date], list[OilSample]] = defaultdict(list)
        for sample in session.scalars(select(OilSample).where(known).with_for_update()):
            self._of_day[sample.transformer_id, sample.sampled_on].append(sample)
            if sample.external_id is not None:
                self._numbered[sample.external_id] = sample
        self._new: list[Draft] = []
        self._rows: dict[UUID, int] = {}
        self._created: set[UUID] = set()
        self.counts: Counter[str] = Counter()
        self.noted: Counter[str] = Counter()

    def _stored(self, draft: Draft) -> OilSample | None:
        place = draft.transformer_id, draft.sampled_on
        unnumbered = next((s for s in self._of_day[place] if s.external_id is None), None)
        if draft.external_id is None:
            others = [s for s in self._of_day[place] if s.external_id not in self._drafts]
            if unnumbered is None and len(others) > 1:
                message = f"{len(others)} samples of that day are stored. Give the sample's number."
                raise Invalid(message, field="sampled_on")
            return unnumbered or next(iter(others), None)
        if (sample := self._numbered.get(draft.external_id)) is not None:
            if (sample.transformer_id, sample.sampled_on) != place:
                raise Invalid(
                    f"the sample {sample.id} has this number, for another transformer or day. "
                    "Change that sample first, or use another number.",
                    field="external_id",
                )
            return sample
        if unnumbered is None or place in self._drafts or _differs(unnumbered, draft):
            return None
        return unnumbered

    def take(self, draft: Draft) -> None:
        """An empty cell never erases: gases and oil tests often come in files of their own."""
        sample = self._stored(draft)
        if sample is None:
            self._new.append(draft)
            self.counts["created"] += 1
            return
        self._rows[sample.id] = draft.row
        self.noted["readings_replaced"] += _differs(sample, draft)
        self.noted["still_excluded"] += sample.excluded_at is not None
        blank = self._present - draft.values.keys()
        self.noted["readings_kept"] += not blank.isdisjoint(sample.ppm | sample.oil)
        values = draft.readings(DETAILS) | {
            "external_id": draft.external_id or sample.external_id,
            "ppm": sample.ppm | draft.readings(GASES),
            "oil": sample.oil | draft.readings(OIL_TESTS),
        }
        changed = {name: value for name, value in values.items() if getattr(sample, name) != value}
        for name, value in changed.items():
            setattr(sample, name, value)
        self.counts["updated" if changed else "unchanged"] += 1

    def finish(self) -> None:
        self._session.flush()
        if not self._new:
            return
        key = OilSample.external_id, OilSample.transformer_id, OilSample.sampled_on
        adding = insert(OilSample).returning(OilSample.id, *key)
        added = self._session.execute(
            adding.execution_options(render_nulls=True), list(map(_new_row, self._new))
        )
        for id, number, owner, day in added:
            self._rows[id] = self._drafts[number or (owner, day)].row
            self._created.add(id)

    def implausible(self, tenures: Tenures, *, stored: bool) -> list[ImplausibleOilSample]:
        found: dict[UUID, ImplausibleOilSample] = {}
        for owner, doubts in doubts_of(self._session, self._owners).items():
            for doubt in doubts:
                id = doubt.sample_id
                entry = ImplausibleOilSample(
                    transformer_id=owner,
                    transformer=tenures.by_id[owner].external_id,
                    sample_id=id if stored or id not in self._created else None,
                    row=self._rows.get(id),
                    warnings=[],
                )
                found.setdefault(id, entry).warnings.append(doubt.notice)
        return list(found.values())


def _differs(sample: OilSample, draft: Draft) -> bool:
    return any(draft.values.get(name, v) != v for name, v in (sample.ppm | sample.oil).items())


def _new_row(draft: Draft) -> Json:
    """Only a new sample takes its exclusion from the file, so an old file undoes no review."""
    reason = draft.values.get("exclusion_reason")
    return {name: draft.values.get(name) for name in DETAILS} | {
        "external_id": draft.external_id,
        "transformer_id": draft.transformer_id,
        "sampled_on": draft.sampled_on,
        "ppm": draft.readings(GASES),
        "oil": draft.readings(OIL_TESTS),
        "exclusion_reason": reason,
        "excluded_at": None if reason is None else clock.now(),
    }
