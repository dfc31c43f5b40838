site_name: hyflex
site_description: Heuristic search for your own problem, and a framework for hyper-heuristics
site_dir: build/site
use_directory_urls: false
exclude_docs: |
  site_hooks.py
  __pycache__/
not_in_nav: |
  examples/
  CITATION.cff.md
hooks: [docs/site_hooks.py]
watch: [README.md, CHANGELOG.md, examples, notebooks]

theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy, search.highlight]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            # Docstrings leave the types to the signatures.
            docstring_style: numpy
            docstring_options: {warnings: false}
            filters: ["!^_"]
            merge_init_into_class: true
            show_root_heading: true
            show_source: false

nav:
  - Home: index.md
  - Tutorials:
      - Installing: installing.md
      - A model, in a notebook: notebooks/model.md
      - A method, in a notebook: notebooks/method.md
      - A method, a domain and an experiment: tutorials.md
  - How-to guides:
      - Write a model: models.md
      - Control and watch a run: solving.md
      - Write a method: new-hyper-heuristics.md
      - Write a domain: new-domains.md
      - Run an experiment: experiments.md
      - Tune a method: tuning.md
      - Repeat a published table: published.md
      - Get benchmark data: data.md
      - Use a cluster: clusters.md
      - Use Java HyFlex: java.md
      - Train a policy: gymnasium.md
  - Reference:
      - The command line: command-line.md
      - Methods: hyper-heuristics.md
      - Domains:
          - Overview: domains.md
          - Bin packing: domains/bin-packing.md
          - Exam timetabling: domains/exam-timetabling.md
          - Flow shop: domains/flow-shop.md
          - Job shop: domains/job-shop.md
          - Knapsack: domains/knapsack.md
          - Magic square: domains/magic-square.md
          - Maximum cut: domains/max-cut.md
          - Maximum satisfiability: domains/max-sat.md
          - Nurse rostering: domains/nurse-rostering.md
          - Project scheduling: domains/project-scheduling.md
          - Quadratic assignment: domains/qap.md
          - School timetabling: domains/school-timetabling.md
          - Travelling salesman: domains/tsp.md
          - Vehicle routing: domains/vrp.md
      - Input files: input-files.md
      - Results: results.md
      - Compiled code: compiled.md
      - The kit for domains: kit.md
      - Python API:
          - hyflex: api/hyflex.md
          - domains: api/domains.md
          - hyperheuristics: api/hyperheuristics.md
          - experiments: api/experiments.md
      - Changelog: CHANGELOG.md
  - Explanation:
      - Concepts: concepts.md
      - Statistics: statistics.md
      - Benchmarks: benchmarks.md
      - Architecture: architecture.md
