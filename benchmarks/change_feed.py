"""The change feed before and after one transaction of 200,000 synthetic components.

python -m benchmarks.change_feed
"""

import statistics
import time

from sqlalchemy import text

from benchmarks.harness import hardware, running_service
from gridlife.kit.database import connect

COMPONENTS = """
INSERT INTO components (line_id, external_id, kind, unit, installed_year)
SELECT :line, :prefix || n, 'pole', 'piece', 1960 FROM generate_series(1, :count) AS n
"""


def main():
    print(hardware())
    with running_service() as service:
        engine = connect(service.database_url)
        line = service.client.post("/v1/lines", json={"external_id": "L"}).json()["id"]

        def read(**query):
            start = time.perf_counter()
            page = service.client.get("/v1/changes", params={"limit": 1000} | query)
            return page.raise_for_status().json(), (time.perf_counter() - start) * 1000

        def median_ms(**query):
            return f"{statistics.median(read(**query)[1] for _ in range(5)):.0f} ms"

        for count in (2_000, 200_000):
            first = read(start="now")[0]["resume_cursor"]
            with engine.begin() as connection:
                values = {"line": line, "prefix": f"{count}-", "count": count}
                connection.execute(text(COMPONENTS), values)
            print(f"\nAfter {count:,} components in one transaction")
            print("  first page             ", median_ms(cursor=first))
            print("  first page with records", median_ms(cursor=first, include="record"))
            print("  filter that skips all  ", median_ms(cursor=first, resource="job"))
            print("  one record's history   ", median_ms(record_id=line))
            start, cursor, seen = time.perf_counter(), first, 0
            while cursor:
                last, page = cursor, read(cursor=cursor)[0]
                cursor, seen = page["next_cursor"], seen + len(page["items"])
            assert seen == count
            print(f"  every page              {time.perf_counter() - start:.1f} s")
            print("  last page              ", median_ms(cursor=last))
            with engine.begin() as connection:
                connection.execute(text("ANALYZE"))
            print("  first page, analysed   ", median_ms(cursor=first))
            print("  last page, analysed    ", median_ms(cursor=last))
            print("  nothing new            ", median_ms(cursor=page["resume_cursor"]))
        engine.dispose()


if __name__ == "__main__":
    main()
