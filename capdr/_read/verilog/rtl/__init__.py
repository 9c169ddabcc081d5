"""Executes slang's elaborated tree on symbolic bits. What has no rule here is refused."""
