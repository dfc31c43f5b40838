# Which acceptance suits which selection? A budget of steps makes the study replay exactly.
runs: 11
budget: {steps: 5000}
problems:
  - {domain: compiled_knapsack.py:CompiledKnapsack, instances: [100, 200, 400]}
hyperheuristics:
  - use: single_stage
    grid:
      selection: [simple_random, random_permutation]
      acceptance: [improving_or_equal, late_acceptance]
