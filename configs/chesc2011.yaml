# The 30 instances of CHeSC 2011. The report ranks each method against the 20 entrants' medians,
# which took 600 s a run. Get the files with `hyflex data fetch`. It takes about 20 core-minutes.
seed: 1
runs: 5
budget: {seconds: 10}
problems:
  - domain: max_sat
    instances:
      - instance_n3_i3_pp
      - instance_n3_i4_pp_ci_ce
      - instance_n3_i3_pp_ci_ce
      - eq.atree.braun.8.unsat
      - HG-3SAT-V300-C1200-4
  - domain: bin_packing
    instances:
      - triples2004
      - u1000_01
      - testdual7_binpack0
      - 50-90_instance1
      - testdual10_binpack0
  - domain: nurse_rostering
    instances:
      - Ikegami-3Shift-DATA1.2
      - MER-A
      - ERRVH-B
      - BCV-A.12.1
      - ORTEC01
  - domain: flow_shop
    instances:
      - ta082
      - ta112
      - ta084
      - ta101_hyflex
      - ta113
  - domain: tsp
    distance: exact
    instances:
      - pr299
      - usa13509
      - rat575
      - u2152
      - d1291
  - domain: vrp
    instances:
      - RC2_10_1
      - RC103
      - C1_10_1
      - R101
      - RC1_10_5
hyperheuristics: [auto]
