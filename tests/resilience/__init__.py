"""A package, so that its installations stop when its last test ends."""
