"""The one-child calculator: z-scores on a growth chart, the risk of death in a feeding centre, and screening."""
