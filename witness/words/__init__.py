"""BTOR2 (Niemetz et al., CAV 2018): word-level models, which serve as witnesses too, and traces."""
