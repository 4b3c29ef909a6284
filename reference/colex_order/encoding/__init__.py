"""The paper's linear-space encoding of the maximum co-lex order."""

from colex_order.encoding.build import encode
from colex_order.encoding.explanation import Explanation
from colex_order.encoding.structure import Encoding

__all__ = ["Encoding", "Explanation", "encode"]
