"""Results as the user meets them: objects, tables, files and progress."""
