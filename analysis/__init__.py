"""The library: from a file of children to results and reports. It imports no web framework."""
