"""The register and its observations as files that import again."""
