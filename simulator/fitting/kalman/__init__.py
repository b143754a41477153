"""The state-space model on priors learned from real stocks, sampled quickly through its Kalman filter."""
