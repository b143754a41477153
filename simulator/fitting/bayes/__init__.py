"""The Bayesian state-space model: process error, priors, and sampling by NUTS."""
