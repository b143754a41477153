"""The pages. Each turns what its form holds into blocks to show, and knows nothing of Shiny."""
