"""Who may call: API keys, sign-in by token, and rate limits."""
