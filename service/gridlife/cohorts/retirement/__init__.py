"""Age statistics of retired assets, and comparison between areas or utilities."""
