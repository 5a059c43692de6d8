"""What the subjects share: database, errors, routing, paging, settings and reports."""
