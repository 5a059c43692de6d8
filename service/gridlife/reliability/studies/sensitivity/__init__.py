"""How far each parameter of a fault-rate set moves the indices."""
