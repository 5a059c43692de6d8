"""What interruptions cost: tariffs, compensation to customers, and the calculation."""
