# Seven selections by four group decisions (Kheiri, Mısır and Özcan 2016), on exam timetabling.
# The paper ran each 50 times for 10 minutes. Its weights are not known, so only ranks compare.
published: ensembles_exams
departures:
  - There are 5 runs of a million steps on 13 Toronto instances, with weights of our own.
  - The paper does not give its expected range of changes. Annealing takes the largest so far, and the deluge sinks from the first cost to 0.
  - The choice function counts gains in units of the largest change so far.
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
      acceptance:
        - {use: g_and, members: published}
        - {use: g_or, members: published}
        - {use: g_vot, members: published}
        - {use: g_pvo, members: published}
