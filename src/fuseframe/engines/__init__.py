"""The solvers. Each takes a FrameModel and motions, and returns a Response."""
