"""A fault-rate set estimated from a fault log."""
