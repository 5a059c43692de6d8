"""The log of who changed what, which is also the feed that other systems follow."""
