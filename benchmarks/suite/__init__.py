"""The asv suite, which follows onell from commit to commit."""
