-- A results.db of format 1 from a real experiment, with the machine's details replaced.
PRAGMA application_id = 1215907448;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE experiment (
    name TEXT NOT NULL,
    config TEXT NOT NULL,
    runs INTEGER NOT NULL
);
INSERT INTO "experiment" VALUES('format_1','runs: 2
budget: {steps: 20}
problems: [{domain: magic_square, instances: ["5"], heuristics: classic}]
hyperheuristics: [lahc, mshh]
',2);
CREATE TABLE exported_files (path TEXT PRIMARY KEY);
INSERT INTO "exported_files" VALUES('magic_square/5/lahc.txt');
INSERT INTO "exported_files" VALUES('magic_square/5/mshh.txt');
CREATE TABLE machines (
    id INTEGER PRIMARY KEY,
    machine TEXT NOT NULL,
    versions TEXT NOT NULL,
    UNIQUE (machine, versions)
);
INSERT INTO "machines" VALUES(1,'{"host": "example", "system": "Linux", "processor": "x86_64", "cores": 2}','{"hyflex": "0.1.0", "numba": "0.68.1", "llvmlite": "0.50.0", "numpy": "2.4.6", "python": "3.11.7"}');
CREATE TABLE methods (
    id INTEGER PRIMARY KEY,
    fingerprint TEXT NOT NULL UNIQUE,
    position INTEGER,
    label TEXT NOT NULL,
    method TEXT NOT NULL,
    parameters TEXT NOT NULL,
    code_checksum TEXT NOT NULL
);
INSERT INTO "methods" VALUES(1,'93e2b37f43a3a27004ebcc577a892a275fd447bd6c4a867bbb73e830b1a88a68',0,'lahc','lahc','{}','');
INSERT INTO "methods" VALUES(2,'ad29abbe9538c27833705c387160748660e49292aef81052cea3f9c05dfe061d',1,'mshh','mshh','{}','');
CREATE TABLE problems (
    id INTEGER PRIMARY KEY,
    fingerprint TEXT NOT NULL UNIQUE,
    position INTEGER,
    domain TEXT NOT NULL,
    instance TEXT NOT NULL,
    name TEXT NOT NULL,
    source TEXT NOT NULL,
    base_dir TEXT NOT NULL,
    options TEXT NOT NULL,
    checksum TEXT NOT NULL,
    code_checksum TEXT NOT NULL,
    base_seed TEXT NOT NULL,
    budget_seconds REAL,
    budget_steps INTEGER,
    target NUMERIC,
    lower_bound NUMERIC
);
INSERT INTO "problems" VALUES(1,'9daf5118a2a1980a41b6e68a9ad6c73b049b41e3908bdf3db4ca5a0f00348cf2',NULL,'magic_square','5','5','5','study','{"heuristics": "classic"}','5e3322c682b4e46a737ec3a18be48fc20ba87309ae7f942cef08eb51f2a6537e','','1',NULL,10,NULL,0);
INSERT INTO "problems" VALUES(2,'7bc200a94ed634efcc9dd4cbae5f01ed915ae33314f774e466ab7d4a28bc1a1a',0,'magic_square','5','5','5','study','{"heuristics": "classic"}','5e3322c682b4e46a737ec3a18be48fc20ba87309ae7f942cef08eb51f2a6537e','','1',NULL,20,NULL,0);
CREATE TABLE runs (
    problem_id INTEGER NOT NULL REFERENCES problems,
    method_id INTEGER NOT NULL REFERENCES methods,
    run INTEGER NOT NULL,
    seed INTEGER NOT NULL,
    status TEXT NOT NULL,
    cost NUMERIC,
    steps INTEGER,
    seconds REAL,
    cpu_seconds REAL,
    stopped_by TEXT,
    feasible INTEGER,
    workers INTEGER NOT NULL,
    machine_id INTEGER REFERENCES machines,
    finished_at TEXT NOT NULL,
    error TEXT,
    objectives TEXT,
    heuristics TEXT,
    learned TEXT,
    trace TEXT,
    PRIMARY KEY (problem_id, method_id, run)
);
INSERT INTO "runs" VALUES(1,1,1,16929852112539,'ok',52,10,1.36242999815294751897e-04,1.45856999999693925929e-04,'steps',0,1,1,'2026-12-21T15:51:22+00:00',NULL,'{}','[["fix_line", "mutation", 1, 1, 1], ["swap_lines", "mutation", 0, 0, 0], ["swap_extremes", "mutation", 3, 2, 2], ["fix_line_repeatedly", "mutation", 1, 0, 0], ["rectify_with_one_swap", "mutation", 2, 0, 0], ["swap_wrong_cells", "mutation", 1, 0, 0], ["rectify_with_two_swaps", "mutation", 1, 0, 0], ["rectify_diagonals", "mutation", 1, 0, 0], ["mix_extremes", "mutation", 0, 0, 0]]','{}','[[0.0,0,117.0],[2e-06,2,107.0],[8e-06,8,78.0],[9.999999999999999e-06,10,52.0]]');
INSERT INTO "runs" VALUES(2,1,1,16929852112539,'ok',52,20,1.00839999959134729579e-04,1.14590000000025504789e-04,'steps',0,1,1,'2026-12-21T15:51:32+00:00',NULL,'{}','[["fix_line", "mutation", 1, 1, 1], ["swap_lines", "mutation", 0, 0, 0], ["swap_extremes", "mutation", 6, 3, 2], ["fix_line_repeatedly", "mutation", 2, 1, 0], ["rectify_with_one_swap", "mutation", 5, 0, 0], ["swap_wrong_cells", "mutation", 1, 0, 0], ["rectify_with_two_swaps", "mutation", 3, 0, 0], ["rectify_diagonals", "mutation", 2, 1, 0], ["mix_extremes", "mutation", 0, 0, 0]]','{}','[[0.0,0,117.0],[2e-06,2,107.0],[8e-06,8,78.0],[9.999999999999999e-06,10,52.0]]');
INSERT INTO "runs" VALUES(2,1,2,170591738183346,'ok',70,20,9.6463000318181e-05,1.09753000000045730644e-04,'steps',0,1,1,'2026-12-21T15:51:32+00:00',NULL,'{}','[["fix_line", "mutation", 3, 3, 3], ["swap_lines", "mutation", 1, 0, 0], ["swap_extremes", "mutation", 4, 2, 2], ["fix_line_repeatedly", "mutation", 4, 3, 2], ["rectify_with_one_swap", "mutation", 3, 0, 0], ["swap_wrong_cells", "mutation", 0, 0, 0], ["rectify_with_two_swaps", "mutation", 1, 0, 0], ["rectify_diagonals", "mutation", 3, 0, 0], ["mix_extremes", "mutation", 1, 0, 0]]','{}','[[0.0,0,161.0],[2e-06,2,135.0],[3e-06,3,127.0],[4e-06,4,109.0],[1.2e-05,12,103.0],[1.3e-05,13,100.0],[1.4e-05,14,73.0],[1.4999999999999999e-05,15,70.0]]');
INSERT INTO "runs" VALUES(2,2,1,16929852112539,'ok',98,20,2.66906999968341551721e-04,2.76570000000031512854e-04,'steps',0,1,1,'2026-12-21T15:51:32+00:00',NULL,'{}','[["fix_line", "mutation", 7, 2, 0], ["swap_lines", "mutation", 2, 0, 0], ["swap_extremes", "mutation", 2, 2, 2], ["fix_line_repeatedly", "mutation", 2, 1, 0], ["rectify_with_one_swap", "mutation", 3, 0, 0], ["swap_wrong_cells", "mutation", 1, 0, 0], ["rectify_with_two_swaps", "mutation", 1, 0, 0], ["rectify_diagonals", "mutation", 1, 0, 0], ["mix_extremes", "mutation", 1, 1, 0]]','{"scores": [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0], "pair_scores": [[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]], "history": [{"steps": 1, "seconds": 1e-06, "stage": 0, "level": 0, "stage_best": 117.0, "threshold": 121.0, "active_heuristics": [[0], [1], [2], [3], [4], [5], [6], [7], [8]], "scores": [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]}, {"steps": 20, "seconds": 1.9999999999999998e-05, "stage": 1, "level": 1, "stage_best": 98.0, "threshold": 105.0, "active_heuristics": [[0], [1], [2], [3], [4], [5], [6], [7], [8]], "scores": [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]}]}','[[0.0,0,117.0],[4e-06,4,107.0],[1.6e-05,16,98.0]]');
INSERT INTO "runs" VALUES(2,2,2,170591738183346,'ok',135,20,3.28638000155478948727e-04,3.41085999999934941229e-04,'steps',0,1,1,'2026-12-21T15:51:32+00:00',NULL,'{}','[["fix_line", "mutation", 7, 6, 1], ["swap_lines", "mutation", 2, 0, 0], ["swap_extremes", "mutation", 2, 1, 1], ["fix_line_repeatedly", "mutation", 2, 1, 0], ["rectify_with_one_swap", "mutation", 2, 0, 0], ["swap_wrong_cells", "mutation", 1, 1, 0], ["rectify_with_two_swaps", "mutation", 1, 0, 0], ["rectify_diagonals", "mutation", 2, 0, 0], ["mix_extremes", "mutation", 1, 1, 0]]','{"scores": [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0], "pair_scores": [[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]], "history": [{"steps": 1, "seconds": 1e-06, "stage": 0, "level": 0, "stage_best": 161.0, "threshold": 166.0, "active_heuristics": [[0], [1], [2], [3], [4], [5], [6], [7], [8]], "scores": [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]}, {"steps": 20, "seconds": 1.9999999999999998e-05, "stage": 1, "level": 1, "stage_best": 135.0, "threshold": 143.0, "active_heuristics": [[0], [1], [2], [3], [4], [5], [6], [7], [8]], "scores": [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]}]}','[[0.0,0,161.0],[2e-06,2,153.0],[4e-06,4,135.0]]');
CREATE TABLE solutions (
    problem_id INTEGER NOT NULL REFERENCES problems,
    method_id INTEGER NOT NULL REFERENCES methods,
    run INTEGER NOT NULL,
    cost NUMERIC NOT NULL,
    suffix TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (problem_id, method_id)
);
INSERT INTO "solutions" VALUES(1,1,1,52,'.txt',X'20332031332032302031382032310A20362031392032352031352020310A20382031372020352031312032340A32332020342020322031342031300A32322031362020392020372031320A');
INSERT INTO "solutions" VALUES(2,1,1,52,'.txt',X'20332031332032302031382032310A20362031392032352031352020310A20382031372020352031312032340A32332020342020322031342031300A32322031362020392020372031320A');
INSERT INTO "solutions" VALUES(2,2,1,98,'.txt',X'32312031332032302020342020360A20312031392031382031352032350A20382031372020352031312032340A32332020332020322031342031300A32322031362020392020372031320A');
CREATE VIEW all_runs AS
SELECT
    domain, instance, label AS hyper_heuristic, name, options, method, parameters, checksum,
    budget_seconds, budget_steps, target, lower_bound, machine, versions, runs.*,
    problems.position AS problem_position, methods.position AS method_position,
    problems.position IS NOT NULL AND methods.position IS NOT NULL
        AND run <= (SELECT runs FROM experiment) AS in_config
FROM runs
JOIN problems ON problems.id = problem_id
JOIN methods ON methods.id = method_id
LEFT JOIN machines ON machines.id = machine_id;
CREATE VIEW results AS SELECT * FROM all_runs WHERE in_config;
COMMIT;
