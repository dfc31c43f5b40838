# The six variants of MCTS-DRW: two constructors by three improvers (Kheiri 2014, 5.2.1).
# The constructor is the domain's, so each instance appears twice: random is RC, and mcts is MCTS.
# The thesis has 10 runs of 300 s on eight threads; with --workers 8 this takes about 5 hours.
departures:
  - There are 3 runs of 60 s.
  - DRW has MSHH's durations, and gives each heuristic the same time in its greedy stage.
seed: 1
runs: 3
budget: {seconds: 60}
problems:
  - domain: project_scheduling
    instances: &instances [A-5, A-6, A-7, A-8, A-9, A-10,
                           B-1, B-2, B-3, B-4, B-5, B-6, B-7, B-8, B-9, B-10]
    heuristics: classic
    constructor: mcts
  - {domain: project_scheduling, instances: *instances, heuristics: classic, constructor: random}
hyperheuristics:
  - use: memetic
    label: DRW
    generations: 60
    mutations: &mutations   # as in mista_table
      - {heuristic: 6, intensity: 0.3, repeats: 20}
      - {heuristic: 14, neighbours: 1}
      - {heuristic: 13, intensity: 0.1, to_end: 1}
      - {heuristic: 13, intensity: 0.3, to_end: 0}
      - {heuristic: 13, intensity: 0.5, to_end: 0}
  - use: memetic
    label: S1HH
    improver: {use: drw, patience: null}   # the dominance stage never starts
    generations: 60
    mutations: *mutations
  - use: memetic
    label: LS
    improver: {use: single_stage, selection: simple_random, acceptance: only_improving}
    generations: 60
    mutations: *mutations
