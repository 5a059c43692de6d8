"""Network reliability: who loses supply, how often, for how long and at what cost."""
