from circuits import twin_multipliers

from capdr._kernel import System, Unroller


def test_an_adopted_encoding_unrolls_like_the_original():
    circuit = twin_multipliers(4, 1)[0]
    giver, taker = System(circuit), System(circuit)
    taker.adopt(giver.encoding())
    unrollings = []
    for system in (giver, taker):
        unroller = Unroller(system, False)
        unrollings.append((unroller.literal(0, system.bad), unroller.dimacs(0, 10**6)))
    assert unrollings[0] == unrollings[1]
    assert unrollings[0][1][0]
