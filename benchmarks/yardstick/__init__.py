"""Small compiled domains as a newcomer would write them, to judge `auto` on what it has never met.

The halves were fixed before any tuning. Only `TUNING` may guide a change to `auto`.
"""

from benchmarks.yardstick import assignments, bits, orders, plans

TUNING = (
    *(bits.SpinGlass, bits.Knapsacks, bits.Clauses),
    *(assignments.Balancing, assignments.Clusters),
    *(orders.Tour, orders.Facilities),
    *(plans.Sessions, plans.Depots, plans.Independent, plans.Line, plans.Tasks, plans.Repairman),
)
TEST = (
    *(bits.Landscape, bits.Cover, bits.Autocorrelation),
    *(assignments.Colouring, assignments.Agents),
    *(orders.Tardiness, orders.Arrangement),
)
