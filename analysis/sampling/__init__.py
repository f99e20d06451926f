"""The sampling design, and the variances and bootstrap that respect it."""
