"""From words to bits: rewriting, then the removal of arrays, then blasting.

The rewritten model's nodes start with its inputs and then its states, and the model without
arrays extends that list.
"""
