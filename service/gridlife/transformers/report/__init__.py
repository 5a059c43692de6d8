"""One power transformer on a page: its design, grades, trends and failure curve."""
