"""The models of the condition method, and a grid's components and faults as they take them."""
