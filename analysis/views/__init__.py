"""For each subject, what to show of it: passages, tables, figures and documents."""
