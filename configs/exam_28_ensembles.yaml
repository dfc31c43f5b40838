# Seven selections by four group decisions (Kheiri, Mısır and Özcan 2016), on exam timetabling.
# The paper ran each 50 times for 10 minutes. Its weights are not known, so only ranks compare.
seed: 1
runs: 5
budget: {steps: 1000000}
problems:
  - domain: exam_timetabling
    instances: [car91, car92, ear83, hec92, kfu93, lse91, pur93, rye93, sta83, tre92, uta92, ute92, yor83]
    formulation: capacitated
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
      acceptance: [g_and, g_or, g_vot, g_pvo]
