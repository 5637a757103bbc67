"""Results as tables in the problem's units."""
