"""Structural systems, and the analysis, checks and sizing that they share."""
