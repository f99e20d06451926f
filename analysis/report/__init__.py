"""Reports as data, and their rendering to Plotly, PDF, CSV and Excel."""
