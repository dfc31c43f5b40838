# MCHH against RP-NAM and LAHC, each with its own heuristics (Kheiri and Keedwell 2015, Table II).
published: magic_2015_table_2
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
  - domain: magic_square
    heuristics: classic
    variant: mchh
    instances: ["10@1,4", "11@1,4", "13@1,4", "14@1,4", "15@1,4", "16@1,4", "18@1,4", "19@1,4",
                "21@1,4", "23@1,4"]
    hyperheuristics: [mchh]
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "25@1,4", hyperheuristics: mchh 25}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "50@1,4", hyperheuristics: mchh 50}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "100@1,4", hyperheuristics: mchh 100}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "200@1,4", hyperheuristics: mchh 200}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "400@1,4", hyperheuristics: mchh 400}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "800@1,4", hyperheuristics: mchh 800}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "1000@1,4", hyperheuristics: mchh 1000}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "1500@1,4", hyperheuristics: mchh 1500}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "2000@1,4", hyperheuristics: mchh 2000}
  - {domain: magic_square, heuristics: classic, variant: mchh, instances: "2600@1,4", hyperheuristics: mchh 2600}
hyperheuristics:
  - rp_nam
  - {use: lahc, label: lahc 1000, length: 1000}
  - {use: lahc, label: lahc 50000, length: 50000}
  - mchh
  # At a large order n, MCHH accepts a worse frame with probability 0.1 / n.
  - {use: mchh, label: mchh 25, probability: 0.004}
  - {use: mchh, label: mchh 50, probability: 0.002}
  - {use: mchh, label: mchh 100, probability: 0.001}
  - {use: mchh, label: mchh 200, probability: 0.0005}
  - {use: mchh, label: mchh 400, probability: 0.00025}
  - {use: mchh, label: mchh 800, probability: 0.000125}
  - {use: mchh, label: mchh 1000, probability: 0.0001}
  - {use: mchh, label: mchh 1500, probability: 6.667e-05}
  - {use: mchh, label: mchh 2000, probability: 5e-05}
  - {use: mchh, label: mchh 2600, probability: 3.846e-05}
