# Seven selections by four group decisions (Kheiri, Mısır and Özcan 2016), on magic squares.
# The members of each group are improving or equal, simulated annealing and the great deluge.
departures:
  - The paper did not run these methods on magic squares.
  - The paper does not give its expected range of changes. Annealing takes the largest so far, and the deluge sinks from the first cost to 0.
  - The choice function counts gains in units of the largest change so far.
seed: 1
runs: 5
budget: {seconds: 0.5}
problems:
  - domain: magic_square
    instances: ["10@1,4", "15@1,4", "25@1,4", "100@1,4"]
    heuristics: classic
hyperheuristics:
  - use: single_stage
    grid:
      selection:
        - simple_random
        - random_descent
        - random_permutation
        - random_permutation_descent
        - choice_function
        - greedy
        - tabu
      acceptance:
        - {use: g_and, members: published}
        - {use: g_or, members: published}
        - {use: g_vot, members: published}
        - {use: g_pvo, members: published}
