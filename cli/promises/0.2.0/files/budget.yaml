title: A drill with a budget
ticket: The agent grows.
machine: { level: 7.1, memory: 256M, workloads: [heap name=app size=20M touch=100, leak name=agent rate=500K] }
budget: { memory: 64M, reboots: 1, stop: [agent], tuning: true }
solution: { commands: sim stop agent, why: It leaks. }
check:
  settle: 2
  seconds: 5
  goals: [{ figure: growth, atMost: 40 }, { figure: kills, atMost: 0 }]
  mustRun: { app: 50 }
