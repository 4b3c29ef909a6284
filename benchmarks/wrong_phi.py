"""Stores an automaton's encoding with one φ too deep, at the meeting pair that holds and has the longest walks."""

import sys
from dataclasses import replace

import numpy as np

from colex_order import Encoding, load
from colex_order.encoding.encoding import contents_of
from colex_order.runtime.execution import as_array, as_ints
from colex_verify.certification.truth import certified_order

if __name__ == "__main__":
    order = certified_order(load(sys.argv[1]))
    contents, steps = contents_of(order.encoding), as_array(order.pairs.steps)
    phi, longest = as_array(contents.tables.phi).copy(), np.where(as_array(order.pairs.dropped), 0, steps).argmax()
    phi[order.meetings[1][longest]] = steps[longest] + 1
    Encoding(replace(contents, tables=contents.tables._replace(phi=as_ints(phi)))).save(sys.argv[2])
