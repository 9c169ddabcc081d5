"""What only a word-level model allows: unrollings on Bitwuzla, and abstraction of its arrays."""
