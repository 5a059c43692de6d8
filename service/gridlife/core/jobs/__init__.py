"""Long work: recorded in Postgres, carried out by workers."""
