# Table 3 of Kheiri and Özcan (2014): LAHC's time to a magic square at the small orders.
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
      "10@1,4", "11@1,4", "13@1,4", "14@1,4", "15@1,4", "16@1,4", "18@1,4", "19@1,4", "21@1,4", "23@1,4",
    ]
hyperheuristics:
  - {use: lahc, label: lahc, length: 1000}
