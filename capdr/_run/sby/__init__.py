"""Runs a SymbiYosys job: `job` goes through the tasks, `task` runs one, `judgement` rates it."""
