"""Which designs face the check records and OpenSees, and how they fare."""
