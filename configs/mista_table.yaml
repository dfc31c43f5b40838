# MCTS-DRW, the winner of MISTA 2013, on the A and B sets (Table 5.4 of Kheiri 2014).
# The thesis has 2500 runs of 300 s on eight threads; with --workers 8 this takes about 5 hours.
departures:
  - There are 3 runs, where the thesis has 2500.
  - DRW has MSHH's durations, and gives each heuristic the same time in its greedy stage.
seed: 1
runs: 3
budget: {seconds: 300}
problems:
  - domain: project_scheduling
    instances: [A-1, A-2, A-3, A-4, A-5, A-6, A-7, A-8, A-9, A-10,
                B-1, B-2, B-3, B-4, B-5, B-6, B-7, B-8, B-9, B-10]
    heuristics: classic
    constructor: mcts
hyperheuristics:
  - use: memetic
    label: MCTS-DRW
    generations: 60
    mutations:
      - {heuristic: 6, intensity: 0.3, repeats: 20}   # MoveLocal, three activities at a time
      - {heuristic: 14, neighbours: 1}                # SwapNeighbourProjects
      - {heuristic: 13, intensity: 0.1, to_end: 1}    # one project to the end
      - {heuristic: 13, intensity: 0.3, to_end: 0}    # two to the start
      - {heuristic: 13, intensity: 0.5, to_end: 0}    # three to the start
