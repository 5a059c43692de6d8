"""Power transformers in the register: design data, stress events, measures and failure models."""
