# MSHH builds small and large magic squares, with the numbers 1 to 9 as a block at row 1, column 4.
departures:
  - MSHH has three settings changed. tau is 5 steps for 15 ms, d 500 steps for 9 s, and s1 1000 steps for 20 s.
  - The domain has all its heuristics, and not only the published ones.
seed: 1
runs: 5
budget: {seconds: 10}  # A run ends as soon as its square is magic.
problems:
  - domain: magic_square
    instances: ["10@1,4", "15@1,4", "23@1,4", "25@1,4", "100@1,4", "501@1,4", "2600@1,4"]
hyperheuristics:
  # The default durations are shares of the budget, and a square needs only milliseconds.
  - {use: mshh, label: mshh, tau: 5steps, d: 500steps, s1: 1000steps}
