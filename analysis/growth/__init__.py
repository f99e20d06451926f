"""Growth references, and the z-scores and flags that come from them."""
