"""One pure function for each clause. Systems and sizing reach them through a design basis."""
