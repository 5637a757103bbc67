"""The immutable results that the public functions return. Their fields are the JSON keys, in SI units."""
