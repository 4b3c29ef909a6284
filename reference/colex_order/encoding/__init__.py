"""The paper's linear-space encoding of the maximum co-lex order."""
