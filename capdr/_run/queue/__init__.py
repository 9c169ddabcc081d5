"""The endless queue of jobs.

`tables` has a schedule for each track. Each of its rows is a `lane`, which runs one job after
another. Every job is a process, which reports after each of its `turns` and waits for the next.
`dealer` gives the turns out, as many at a time as there are cores.
"""
