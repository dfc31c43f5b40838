# HySST on 16 of the 18 instances of Round 2 of ITC 2011 (Kheiri 2014, Table 5.2).
# The competition gave 10 runs of 1000 s. The files are later editions than it used.
departures:
  - There are 3 runs of 10 s, and the two stages last 1% and 0.25% of a run, which the thesis does not say.
seed: 1
runs: 3
budget: {seconds: 10}
problems:
  - domain: school_timetabling
    heuristics: classic
    instances:
      - BR-SA-00
      - BrazilInstance3
      - BR-SN-00
      - FinlandElementarySchool
      - FinlandSecondarySchool2
      - GreeceFirstHighSchoolAigio2010
      - IT-I4-96
      - KS-PR-11
      - NL-KP-03
      - NetherlandsKottenpark2008
      - NL-KP-09
      - ZA-WD-09
      - ES-SS-08
      - GreeceWesternGreeceUniversityInstance3
      - GR-PA-08
      - GreeceWesternGreeceUniversityInstance5
hyperheuristics:
  - hysst
