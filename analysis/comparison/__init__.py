"""The comparison of two surveys, or of two groups within one."""
