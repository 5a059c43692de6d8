"""What an operator sees of the service: a log line for each request, and metrics."""
