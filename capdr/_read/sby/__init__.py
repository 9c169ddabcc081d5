"""SymbiYosys's job files: the lines of a task, its settings, its script and the model it means."""
