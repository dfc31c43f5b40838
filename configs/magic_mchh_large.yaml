# MCHH against RP-NAM and LAHC on large magic squares (Kheiri and Keedwell 2015).
# Each method meets each paper's heuristics. The published comparison is mchh on the variant mchh,
# rp_nam on standard and lahc on lahc, with 50 runs each. At order n, the paper's mchh accepts a
# worse frame with probability 0.1 / n.
departures:
  - There are 10 runs of 2 s on 2 orders.
  - MCHH tries the probabilities of both orders on each. The config magic_2015_table_2 has the published table.
  - LAHC also passes any move that is no worse, as its final form does. The printed one has `accept_no_worse` false.
seed: 1
runs: 10
budget: {seconds: 2}
problems:
  - {domain: magic_square, instances: &orders ["100@1,4", "1000@1,4"], heuristics: classic, variant: mchh}
  - {domain: magic_square, instances: *orders, heuristics: classic, variant: standard}
  - {domain: magic_square, instances: *orders, heuristics: classic, variant: lahc}
hyperheuristics:
  - {use: mchh, grid: {probability: [1e-3, 1e-4]}}
  - rp_nam
  - {use: lahc, length: 50000}
