"""Demands against targets, over hazard levels and records."""
