# MSHH builds small and large magic squares, with the numbers 1 to 9 as a block at row 1, column 4.
seed: 1
runs: 5
budget: {seconds: 10}  # A run ends as soon as its square is magic.
problems:
  - domain: magic_square
    instances: ["10@1,4", "15@1,4", "23@1,4", "25@1,4", "100@1,4", "501@1,4", "2600@1,4"]
hyperheuristics:
  # The default durations are shares of the budget, and a square needs only milliseconds.
  - {use: mshh, label: mshh, tau: 5steps, d: 500steps, s1: 1000steps}
