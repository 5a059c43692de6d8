"""How long a transformer lasts: paper ageing, life curves and failure probability."""
