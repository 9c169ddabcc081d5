"""From files to slang's elaborated tree."""
