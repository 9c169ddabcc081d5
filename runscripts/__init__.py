"""Run model checkers as HWMCC does: under limits, with every certificate checked externally."""
