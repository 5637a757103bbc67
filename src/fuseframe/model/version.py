"""The version of the analysis model, which each run records."""

# Raise it with any change that makes a design's stored evaluation or OpenSees results differ from a fresh analysis:
# to a model, a spring law, a check, or the scaling of records. Older runs are then analysed afresh when they go on.
MODEL_VERSION = 1
