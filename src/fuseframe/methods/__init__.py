"""Design forces: performance-based plastic design, and equivalent lateral forces."""
