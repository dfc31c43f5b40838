"""An experiment from Python, in a script or a notebook. Run it in this folder."""

import experiments

if __name__ == "__main__":
    done = experiments.run_experiment("study.yaml")
    runs = experiments.load_results(done.folder)
    print(runs.groupby(["instance", "hyper_heuristic"])["cost"].median().unstack())
    print((done.folder / "tables.tex").read_text())
