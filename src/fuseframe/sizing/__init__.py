"""PBPD, ELF, statics, capacity design, member checks and the choice of sections."""
