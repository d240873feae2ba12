"""Figures, drawn without pyplot so that they need no screen and leave no state behind."""
