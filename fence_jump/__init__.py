"""Search a circle for a treasure, jumping over a fence that is known to hold none."""
