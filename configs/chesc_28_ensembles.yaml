# The 28 ensembles on the Java domains (Kheiri, Mısır and Özcan 2016, Table 2): 4,340 core-hours.
# It needs the HyFlex jars in the folder $HYFLEX_JARS: see docs/java.md.
published: ensembles_chesc
departures:
  - The budget is 600 s of this processor, and is not scaled to the speed of the competition's.
  - The paper does not give its expected range of changes. Annealing takes the largest so far, and the deluge sinks from the first cost to 0.
  - The choice function counts gains in units of the largest change so far.
seed: 1
runs: 31
budget: {cpu_seconds: 600}
problems:
  - domain: java
    classpath: $HYFLEX_JARS/*
    instances:
      - SAT.SAT:3  # instance_n3_i3_pp
      - SAT.SAT:5  # instance_n3_i4_pp_ci_ce
      - SAT.SAT:4  # instance_n3_i3_pp_ci_ce
      - SAT.SAT:10  # eq.atree.braun.8.unsat
      - SAT.SAT:11  # HG-3SAT-V300-C1200-4
      - BinPacking.BinPacking:7  # triples2004
      - BinPacking.BinPacking:1  # u1000_01
      - BinPacking.BinPacking:9  # testdual7_binpack0
      - BinPacking.BinPacking:10  # 50-90_instance1
      - BinPacking.BinPacking:11  # testdual10_binpack0
      - PersonnelScheduling.PersonnelScheduling:5  # Ikegami-3Shift-DATA1.2
      - PersonnelScheduling.PersonnelScheduling:9  # MER-A
      - PersonnelScheduling.PersonnelScheduling:8  # ERRVH-B
      - PersonnelScheduling.PersonnelScheduling:10  # BCV-A.12.1
      - PersonnelScheduling.PersonnelScheduling:11  # ORTEC01
      - FlowShop.FlowShop:1  # ta082
      - FlowShop.FlowShop:8  # ta112
      - FlowShop.FlowShop:3  # ta084
      - FlowShop.FlowShop:10  # ta101_hyflex
      - FlowShop.FlowShop:11  # ta113
      - travelingSalesmanProblem.TSP:0  # pr299
      - travelingSalesmanProblem.TSP:8  # usa13509
      - travelingSalesmanProblem.TSP:2  # rat575
      - travelingSalesmanProblem.TSP:7  # u2152
      - travelingSalesmanProblem.TSP:6  # d1291
      - VRP.VRP:6  # RC2_10_1
      - VRP.VRP:2  # RC103
      - VRP.VRP:5  # C1_10_1
      - VRP.VRP:1  # R101
      - VRP.VRP:9  # RC1_10_5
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
