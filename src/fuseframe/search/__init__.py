"""The search: a descent on a surrogate model, then NSGA-II, within a budget."""
