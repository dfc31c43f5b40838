# Your method against MSHH, on generated instances.
runs: 5
budget: {seconds: 0.2}
problems:
  - {domain: flow_shop, instances: ["random:30:1", "random:50:1"]}
hyperheuristics:
  - mshh
  - {use: my_method.py:CompiledRecordToRecord, label: mine}
