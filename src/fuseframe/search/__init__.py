"""The genetic search, its workers and its budget."""
