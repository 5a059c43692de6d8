"""Named, versioned and immutable sets of the figures that analyses rest on."""
