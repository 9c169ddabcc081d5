"""From words to bits: rewriting, then the removal of arrays, then blasting.

All three keep one list of nodes, which starts with the model's inputs and then its states.
"""
