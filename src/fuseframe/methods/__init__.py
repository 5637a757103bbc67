"""Design forces by PBPD and by the codes; pushover, and its N2 displacement."""
