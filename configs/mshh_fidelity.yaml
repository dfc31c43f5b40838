# MSHH on two Java instances of each domain, beside Table 5.9 of Kheiri (2014): 2 core-hours.
# The report has the calls of each run, which tell a slow machine from a different method.
# It needs the HyFlex jars in the folder $HYFLEX_JARS: see docs/java.md.
published: thesis_table_5_9
departures:
  - The budget is 600 s of this processor, and is not scaled to the speed of the competition's.
  - There is one run on each of 12 instances, where the thesis has 31 on each of 30.
seed: 1
runs: 1
budget: {cpu_seconds: 600}
problems:
  - domain: java
    classpath: $HYFLEX_JARS/*
    instances:
      - SAT.SAT:3  # instance_n3_i3_pp
      - SAT.SAT:4  # instance_n3_i3_pp_ci_ce
      - BinPacking.BinPacking:7  # triples2004
      - BinPacking.BinPacking:9  # testdual7_binpack0
      - PersonnelScheduling.PersonnelScheduling:5  # Ikegami-3Shift-DATA1.2
      - PersonnelScheduling.PersonnelScheduling:8  # ERRVH-B
      - FlowShop.FlowShop:1  # ta082
      - FlowShop.FlowShop:3  # ta084
      - travelingSalesmanProblem.TSP:0  # pr299
      - travelingSalesmanProblem.TSP:2  # rat575
      - VRP.VRP:6  # RC2_10_1
      - VRP.VRP:5  # C1_10_1
hyperheuristics: [mshh]
