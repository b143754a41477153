"""A fit's figures. Importing these loads matplotlib."""
