"""The paper's linear-space encoding of the maximum co-lex order."""

from colex_order.encoding.encoder import encode
from colex_order.encoding.encoding import Encoding
from colex_order.encoding.explanation import Explanation

__all__ = ["Encoding", "Explanation", "encode"]
