"""The state-space model, sampled exactly by NUTS over its scalars and every year's biomass."""
