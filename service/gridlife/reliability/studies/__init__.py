"""Studies on a network's reliability model: calibration, sensitivity and what-if scenarios."""
