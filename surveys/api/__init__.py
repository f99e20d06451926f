"""The API under /api/v1/. Like the pages, it loads through surveys.access and writes through surveys.actions."""
