# MCHH against RP-NAM and LAHC on small magic squares (Kheiri and Keedwell 2015).
# Each method meets each paper's heuristics. The published comparison is mchh on the variant mchh,
# rp_nam on standard and lahc on lahc, with 50 runs each. magic_mchh_large has the large orders.
published: magic_2015_table_2
departures:
  - There are 10 runs of 2 s on 3 orders. The config magic_2015_table_2 has the whole table.
  - LAHC also passes any move that is no worse, as its final form does. The printed one has `accept_no_worse` false.
seed: 1
runs: 10
budget: {seconds: 2}
problems:
  - {domain: magic_square, instances: &orders ["10@1,4", "14@1,4", "23@1,4"], heuristics: classic, variant: mchh}
  - {domain: magic_square, instances: *orders, heuristics: classic, variant: standard}
  - {domain: magic_square, instances: *orders, heuristics: classic, variant: lahc}
hyperheuristics:
  - mchh
  - rp_nam
  - lahc
