"""Unit costs, the alternatives proposed from them, and what any alternative does to a line."""
