"""The web application's settings, routes and job queue, and the command line."""
