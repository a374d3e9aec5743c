"""The mathematics, on the unit circle: jump sequences, their costs and the adversary."""
