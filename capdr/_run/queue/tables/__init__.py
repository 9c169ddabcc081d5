"""The schedules: one table for each track, in which each row stands for a series of jobs."""
