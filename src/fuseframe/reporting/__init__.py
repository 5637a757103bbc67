"""Results as people and other programs read them: in a terminal, as pages and as files."""
