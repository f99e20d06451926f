"""The product beside its peers: that they agree, and how much faster it is."""
