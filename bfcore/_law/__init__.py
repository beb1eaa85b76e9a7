"""The null law of T = (x̄ − ȳ)/√(s₁²/n₁ + s₂²/n₂), on values that are already validated.

Notation, throughout the engine: ν = n − 1, a = ν₁/2, b = ν₂/2, N = ν₁ + ν₂. The variances of the
two means are g = σ₁²/n₁ and h = σ₂²/n₂, their shares p = g/(g+h) and q = h/(g+h), and ℓ = log(g/h).
"""
