"""The classroom: a Shiny app over the functions that the command line calls."""
