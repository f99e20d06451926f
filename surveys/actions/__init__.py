"""Every write that a user asks for. Each is one transaction, with its line in the activity log."""
