"""Threads and worker processes, on this machine or on a cluster, and the signals that stop them."""
