"""Eccentrically braced frames, with continuous or replaceable links. See docs/systems/ebf.md."""
