"""Every weighting, and how firm the choice is."""
