"""Pages. They check access, call an action or read stored results, and hold no statistics."""
