"""What stands between a failed check and `refuted`: the definitions, evaluated on the automaton itself.

Nothing here reads the evidence of `sparse`, or shares code with its checks. One fact is taken from them, once they
have passed: that no two classes of a partition belong together.
"""
