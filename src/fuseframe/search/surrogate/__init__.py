"""Propose designs from a surrogate fitted to the latest evaluations. It only proposes: the engine judges."""
