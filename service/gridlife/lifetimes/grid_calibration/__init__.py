"""Learning a company's condition models from its grades, replacements and faults."""
