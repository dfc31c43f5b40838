# Six selections with naive acceptance on magic squares (Tables 1 and 2 of Kheiri and Özcan 2014).
# magic_42_methods has the methods that failed too.
published: magic_2014_table_1
departures:
  - The choice function counts gains in units of the largest change so far.
seed: 1
runs: 50
budget: {seconds: 60}
problems:
  - domain: magic_square
    heuristics: classic
    variant: standard
    instances: ["10@1,4", "11@1,4", "13@1,4", "14@1,4", "15@1,4", "16@1,4", "18@1,4", "19@1,4",
                "21@1,4", "23@1,4", "25@1,4", "50@1,4", "100@1,4", "200@1,4", "400@1,4", "800@1,4",
                "1000@1,4", "1500@1,4", "2000@1,4", "2600@1,4"]
hyperheuristics:
  - use: single_stage
    label: naive
    acceptance: {use: naive, probability: 4e-5}
    grid:
      selection:
        - simple_random
        - random_descent
        - random_permutation
        - random_permutation_descent
        - choice_function
        - tabu
