"""The search on a model. It knows the terms by address only, so it is compiled once for all models.

There is one working state, the `Ledger`. A move is tried on it, and then committed or undone. A
slot holds only the variables, and the `Keeper` brings the working state to a slot and back.
"""
