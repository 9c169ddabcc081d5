"""The paper's experiments. docs/training.md says how their setting differs from the paper's."""
