"""Text, numbers, quantities and tables, as people save and type them."""
