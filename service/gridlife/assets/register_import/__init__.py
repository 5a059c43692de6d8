"""Taking in a register in bulk: from files, from a NIS that pushes, and from connectors."""
