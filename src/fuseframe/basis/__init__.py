"""The design bases: what a family of codes requires, as one object that systems and sizing ask."""
