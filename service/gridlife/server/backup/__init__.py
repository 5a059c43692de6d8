"""Backups: every table's rows in one file. The migrations, not the file, hold the schema."""
