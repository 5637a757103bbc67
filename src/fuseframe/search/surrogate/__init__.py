"""Propose designs from a local model of the latest evaluations. The model only proposes: the engine judges."""
