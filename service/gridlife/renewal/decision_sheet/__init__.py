"""The decision sheet: a decision and all it rests on, as one printable page."""
