"""The public functions, and the thin objects that they return. Each joins a study to its views."""
