"""The cost of an outage by a tariff, from a customer mix or a stored network."""
