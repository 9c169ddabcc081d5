"""The engines that only a word-level model allows, which run on Bitwuzla."""
