"""The chapters of a survey's report. Each is handed only the results that its audience may see."""
