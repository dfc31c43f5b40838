# Table 3 of Kheiri and Özcan (2014): LAHC's time to a magic square at the large orders.
published: magic_2014_table_3
departures:
  - LAHC also passes any move that is no worse, as its final form does. The printed one has `accept_no_worse` false.
seed: 1
runs: 50
budget: {seconds: 60}
problems:
  - domain: magic_square
    heuristics: classic
    variant: lahc
    instances: [
      "25@1,4", "50@1,4", "100@1,4", "200@1,4", "400@1,4", "800@1,4", "1000@1,4", "1500@1,4", "2000@1,4", "2600@1,4",
    ]
hyperheuristics:
  - {use: lahc, label: lahc, length: 50000}
