"""The condensed modal solver. docs/reference/engines.md gives its equations."""
