"""Nodes, members, springs and their laws: what every engine analyses."""
