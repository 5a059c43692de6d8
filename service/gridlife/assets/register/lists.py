"""Pages of lines, pylons and components."""

from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register import filters, grades
from gridlife.kit.paging import Item, Page, page, read_cursor, write_cursor

Query = filters.LineQuery | filters.PylonQuery | filters.ComponentQuery

_MOST_LINES_IN_A_STRETCH = 500


def listed(session: Session, table: filters.Table, query: Query, item: type[Item]) -> Page[Item]:
    conditions = filters.conditions(session, table, query)
    if not query.by_grade:
        return page(session, select(table).where(*conditions), query, item, table.id)

    # Grades are worked out when read. So that a page does not cost the whole grid's, the list is
    # searched in ever longer stretches, each with the grades of its own lines only.
    after = UUID(int=0) if query.cursor is None else read_cursor(query.cursor, UUID)[0]
    candidates = select(table.id, filters.line_of(table)).where(*conditions).order_by(table.id)
    found: list[UUID] = []
    length = query.limit + 1
    while len(found) <= query.limit:
        stretch = session.execute(candidates.where(table.id > after).limit(length)).all()
        if not stretch:
            break
        lines = grades.lines_to_grade(session, {line for _, line in stretch})
        rest = select(table.id).where(*conditions, table.id > after).order_by(table.id)
        if lines is None or len(lines) > _MOST_LINES_IN_A_STRETCH:
            found += session.scalars(
                rest.where(*filters.graded_as(table, query, grades.of_parts()))
            )
            break
        after, length = stretch[-1][0], length * 4
        found += session.scalars(
            rest.where(table.id <= after, *filters.graded_as(table, query, grades.of_parts(lines)))
        )
    shown = found[: query.limit]
    rows = session.scalars(select(table).where(table.id.in_(shown)).order_by(table.id))
    return Page(
        items=[item.model_validate(row) for row in rows],
        next_cursor=write_cursor(shown[-1:]) if len(found) > len(shown) else None,
    )
