"""The chevron eccentrically braced frame, with continuous shear links. See docs/ebf.md."""
