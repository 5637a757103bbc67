"""Truss moment frames, whose special segment yields. See docs/systems/truss-frames.md."""
