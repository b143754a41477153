"""From blocks and drawings to the terminal, HTML, Markdown, LaTeX, Excel and files. Nothing here knows of fish."""
