# hyflex tune tuning.yaml
budget: {steps: 3000}
problems:
  - {domain: tsp, instances: ["random:30:1", "random:30:2", "random:30:3"], heuristics: classic}
test_problems:
  - {domain: tsp, instances: ["random:30:4"], heuristics: classic}
tune:
  use: rp_nam
  trials: 30
  space:
    probability: {low: 1e-5, high: 1, log: true}
