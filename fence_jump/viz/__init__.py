"""Figures and animation."""
