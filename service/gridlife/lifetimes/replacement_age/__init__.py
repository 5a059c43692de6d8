"""The age at which it pays to replace a working component, for one asset or a fleet."""
