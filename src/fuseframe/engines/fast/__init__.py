"""The condensed modal solver. docs/engines.md gives its equations."""
