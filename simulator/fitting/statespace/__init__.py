"""The state-space model, which `bayes` and `kalman` sample in different ways.

With x = ln B, and u the process error of the log:

    x[0] = ln(initial biomass) + u[0]      x[t+1] = ln(B[t] + g(B[t]) - C[t]) + u[t+1]
    u[t] = φ u[t-1] + e[t]                 e[t] ~ Normal(0, σ²), and u[-1] = 0
    ln I[j,t] ~ Normal(ln(q_j fished[t]), τ_j² + se[j,t]²)

Its scalars are theta as in parameters.py, but with ln m; then each ln q, ln σ², each ln τ², and φ.
"""
