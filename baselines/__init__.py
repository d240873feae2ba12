"""Exact methods, lower bounds, and the weighted-sum GA."""
