"""The company's own figures, and where each figure of an analysis comes from."""
