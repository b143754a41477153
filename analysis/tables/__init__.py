"""Tables for reading, and their rendering as text, Markdown, LaTeX, CSV and Excel."""
