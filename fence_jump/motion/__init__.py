"""Robot limits, following a path, and the time that takes."""
