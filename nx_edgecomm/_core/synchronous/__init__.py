"""Edge-Louvain by synchronous local moving: in a *round*, many edges move at once."""
