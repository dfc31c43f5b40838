# Seven selections by six acceptances on magic squares (Kheiri and Özcan 2014, 4.2).
# The paper gives each method 50 runs of up to a minute, on orders from 10 to 2600.
published: magic_2014_table_1
departures:
  - There are 5 runs of half a second on 4 orders.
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
        - greedy
        - simple_random
        - random_descent
        - random_permutation
        - random_permutation_descent
        - choice_function
        - tabu
      acceptance:
        - all_moves
        - only_improving
        - improving_or_equal
        - {use: simulated_annealing, scale: largest_change}
        - {use: great_deluge, final_cost: 0}
        - {use: naive, probability: 4e-5}
