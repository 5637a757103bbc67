"""Spectra and ground-motion records."""
