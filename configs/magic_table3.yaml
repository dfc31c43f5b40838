# Table 3 of Kheiri and Özcan (2014): RP-NAM's time to a magic square, with MCHH and MSHH beside it.
# The table's LAHC has other heuristics: magic_2014_table_3 runs both.
published: [magic_2014_table_3, thesis_table_5_15]
departures:
  - MSHH has five settings changed. tau is 20 steps for 15 ms, d 10,000 steps for 9 s, s1 20,000 steps for 20 s, the offsets are 0, 9, 100 and 1000 for 0, 3, 6 and 9, and stage_two_probability is 1 for 0.3.
  - MCHH has RP-NAM's heuristics, and its probability of 4e-5 at every order.
seed: 1
runs: 50
budget: {seconds: 60}
problems:
  - domain: magic_square
    heuristics: classic
    instances: [
      "10@1,4", "11@1,4", "13@1,4", "14@1,4", "15@1,4", "16@1,4", "18@1,4", "19@1,4", "21@1,4", "23@1,4",
      "25@1,4", "50@1,4", "100@1,4", "200@1,4", "400@1,4", "800@1,4", "1000@1,4", "1500@1,4", "2000@1,4", "2600@1,4",
    ]
hyperheuristics:
  - rp_nam
  - mchh
  # A frame can stall until a corner changes, which takes a wide threshold now and then.
  - use: mshh
    label: mshh
    tau: 20steps
    d: 10000steps
    s1: 20000steps
    offsets: [0, 9, 100, 1000]
    stage_two_probability: 1
