"""Problem and design files."""
