"""One whole run, from the user's model to the result."""
