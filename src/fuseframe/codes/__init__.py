"""One pure function per clause."""
