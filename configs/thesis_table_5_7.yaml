# MSHH's regular parameters against 20 other settings (Table 5.7 of Kheiri 2014): 140 core-hours.
# It needs the HyFlex jars in the folder $HYFLEX_JARS: see docs/java.md.
published: thesis_table_5_7
departures:
  - The budget is 600 s of this processor, and is not scaled to the speed of the competition's.
seed: 1
runs: 10
budget: {cpu_seconds: 600}
problems:
  - domain: java
    classpath: $HYFLEX_JARS/*
    instances:
      - SAT.SAT:3  # instance_n3_i3_pp
      - BinPacking.BinPacking:7  # triples2004
      - PersonnelScheduling.PersonnelScheduling:5  # Ikegami-3Shift-DATA1.2
      - FlowShop.FlowShop:1  # ta082
hyperheuristics:
  - mshh
  # The durations are shares of the 600 s, so that they shrink with the budget in a trial.
  - {use: mshh, label: tau 10 ms, tau: 0.001667%}
  - {use: mshh, label: tau 20 ms, tau: 0.003333%}
  - {use: mshh, label: tau 30 ms, tau: 0.005%}
  - {use: mshh, label: d 7 s, d: 1.167%}
  - {use: mshh, label: d 10 s, d: 1.667%}
  - {use: mshh, label: d 12 s, d: 2%}
  - {use: mshh, label: C 0, offsets: [0]}
  - {use: mshh, label: C 3, offsets: [3]}
  - {use: mshh, label: C 6, offsets: [6]}
  - {use: mshh, label: C 9, offsets: [9]}
  - {use: mshh, label: s1 10 s, s1: 1.667%}
  - {use: mshh, label: s1 15 s, s1: 2.5%}
  - {use: mshh, label: s1 25 s, s1: 4.167%}
  - {use: mshh, label: s2 3, s2: 3}
  - {use: mshh, label: s2 10, s2: 10}
  - {use: mshh, label: s2 15, s2: 15}
  - {use: mshh, label: P 0.1, stage_two_probability: 0.1}
  - {use: mshh, label: P 0.6, stage_two_probability: 0.6}
  - {use: mshh, label: P 0.9, stage_two_probability: 0.9}
  - {use: mshh, label: P 1, stage_two_probability: 1}
