"""The design basis of ASCE 7 with AISC 341 and AISC 360."""
