"""The engines. Each takes a `Task` and returns an untrusted `Answer`."""
