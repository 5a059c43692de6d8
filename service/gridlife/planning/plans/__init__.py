"""The stored rolling plan: yearly limits, and the plan items that count against them."""
