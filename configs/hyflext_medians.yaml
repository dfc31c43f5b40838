# FS-ILS and two baselines on 98 Java instances (Adriaensen, Ochoa and Nowé 2015): 2,025 core-hours.
# It needs the HyFlex jars, with hyflex_ext.jar, in the folder $HYFLEX_JARS: see docs/java.md.
published: hyflext_medians
departures:
  - The budget is 600 s of this processor, and is not scaled to the speed of the competition's.
  - AdapHH and EPH are not run, as hyflex does not have them.
seed: 1
runs: 31
budget: {cpu_seconds: 600}
problems:
  - domain: java
    classpath: $HYFLEX_JARS/*
    instances: [
      "SAT.SAT:0", "SAT.SAT:1", "SAT.SAT:2", "SAT.SAT:3", "SAT.SAT:4", "SAT.SAT:5", "SAT.SAT:6",
      "SAT.SAT:7", "SAT.SAT:8", "SAT.SAT:9", "SAT.SAT:10", "SAT.SAT:11",
      "BinPacking.BinPacking:0", "BinPacking.BinPacking:1", "BinPacking.BinPacking:2",
      "BinPacking.BinPacking:3", "BinPacking.BinPacking:4", "BinPacking.BinPacking:5",
      "BinPacking.BinPacking:6", "BinPacking.BinPacking:7", "BinPacking.BinPacking:8",
      "BinPacking.BinPacking:9", "BinPacking.BinPacking:10", "BinPacking.BinPacking:11",
      "PersonnelScheduling.PersonnelScheduling:0", "PersonnelScheduling.PersonnelScheduling:1",
      "PersonnelScheduling.PersonnelScheduling:2", "PersonnelScheduling.PersonnelScheduling:3",
      "PersonnelScheduling.PersonnelScheduling:4", "PersonnelScheduling.PersonnelScheduling:5",
      "PersonnelScheduling.PersonnelScheduling:6", "PersonnelScheduling.PersonnelScheduling:7",
      "PersonnelScheduling.PersonnelScheduling:8", "PersonnelScheduling.PersonnelScheduling:9",
      "PersonnelScheduling.PersonnelScheduling:10", "PersonnelScheduling.PersonnelScheduling:11",
      "FlowShop.FlowShop:0", "FlowShop.FlowShop:1", "FlowShop.FlowShop:2", "FlowShop.FlowShop:3",
      "FlowShop.FlowShop:4", "FlowShop.FlowShop:5", "FlowShop.FlowShop:6", "FlowShop.FlowShop:7",
      "FlowShop.FlowShop:8", "FlowShop.FlowShop:9", "FlowShop.FlowShop:10", "FlowShop.FlowShop:11",
      "travelingSalesmanProblem.TSP:0", "travelingSalesmanProblem.TSP:1",
      "travelingSalesmanProblem.TSP:2", "travelingSalesmanProblem.TSP:3",
      "travelingSalesmanProblem.TSP:4", "travelingSalesmanProblem.TSP:5",
      "travelingSalesmanProblem.TSP:6", "travelingSalesmanProblem.TSP:7",
      "travelingSalesmanProblem.TSP:8", "travelingSalesmanProblem.TSP:9",
      "VRP.VRP:0", "VRP.VRP:1", "VRP.VRP:2", "VRP.VRP:3", "VRP.VRP:4", "VRP.VRP:5", "VRP.VRP:6",
      "VRP.VRP:7", "VRP.VRP:8", "VRP.VRP:9",
      "KP.KnapsackProblem:0", "KP.KnapsackProblem:1", "KP.KnapsackProblem:2",
      "KP.KnapsackProblem:3", "KP.KnapsackProblem:4", "KP.KnapsackProblem:5",
      "KP.KnapsackProblem:6", "KP.KnapsackProblem:7", "KP.KnapsackProblem:8",
      "KP.KnapsackProblem:9",
      "QAP.QAP:0", "QAP.QAP:1", "QAP.QAP:2", "QAP.QAP:3", "QAP.QAP:4", "QAP.QAP:5", "QAP.QAP:6",
      "QAP.QAP:7", "QAP.QAP:8", "QAP.QAP:9",
      "MAC.MaxCut:0", "MAC.MaxCut:1", "MAC.MaxCut:2", "MAC.MaxCut:3", "MAC.MaxCut:4",
      "MAC.MaxCut:5", "MAC.MaxCut:6", "MAC.MaxCut:7", "MAC.MaxCut:8", "MAC.MaxCut:9",
    ]
hyperheuristics:
  - {use: fs_ils, label: FS-ILS, tick: 1e-3}  # The authors' clock counts whole milliseconds.
  - {use: fs_ils, label: NR-FS-ILS, tick: 1e-3, restart: false}
  - {use: single_stage, label: AA-HH, acceptance: all_moves}
  - {use: single_stage, label: ANW-HH, acceptance: improving_or_equal}
