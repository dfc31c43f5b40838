"""Models against best known values, CP-SAT and hand-written domains."""
