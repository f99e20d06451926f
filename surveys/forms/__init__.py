"""Forms. They check what a user typed; surveys.actions does the writing."""
