"""The design basis of EN 1998-1 with EN 1993-1-1."""
