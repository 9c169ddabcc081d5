"""The engines that unroll the circuit: bounded model checking and k-induction."""
