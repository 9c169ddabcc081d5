"""The engines beside PDR: bounded model checking, k-induction and random simulation."""
