"""The change log as other systems follow it, with the changed records."""
