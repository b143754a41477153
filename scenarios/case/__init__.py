"""A scenario joined to its data, and turned into the terms of the simulator."""
