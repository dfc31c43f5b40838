# RP-NAM against LAHC, each with its own heuristics (Tables 3 and 4 of Kheiri and Özcan 2014).
published: magic_2014_table_3
departures:
  - LAHC also passes any move that is no worse, as its final form does. The printed one has `accept_no_worse` false.
seed: 1
runs: 50
budget: {seconds: 60}
problems:
  - domain: magic_square
    heuristics: classic
    variant: standard
    instances: ["10@1,4", "11@1,4", "13@1,4", "14@1,4", "15@1,4", "16@1,4", "18@1,4", "19@1,4",
                "21@1,4", "23@1,4", "25@1,4", "50@1,4", "100@1,4", "200@1,4", "400@1,4", "800@1,4",
                "1000@1,4", "1500@1,4", "2000@1,4", "2600@1,4"]
    hyperheuristics: [rp_nam]
  - domain: magic_square
    heuristics: classic
    variant: lahc
    instances: ["10@1,4", "11@1,4", "13@1,4", "14@1,4", "15@1,4", "16@1,4", "18@1,4", "19@1,4",
                "21@1,4", "23@1,4"]
    hyperheuristics: [lahc 1000]
  - domain: magic_square
    heuristics: classic
    variant: lahc
    instances: ["25@1,4", "50@1,4", "100@1,4", "200@1,4", "400@1,4", "800@1,4", "1000@1,4",
                "1500@1,4", "2000@1,4", "2600@1,4"]
    hyperheuristics: [lahc 50000]
hyperheuristics:
  - rp_nam
  - {use: lahc, label: lahc 1000, length: 1000}
  - {use: lahc, label: lahc 50000, length: 50000}
