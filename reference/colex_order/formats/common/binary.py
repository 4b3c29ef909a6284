"""Files that are known by their first bytes, and are no text."""

import re

from colex_order.errors import InputError

_BINARY = {
    "a stored encoding, which keeps no transitions; give the automaton's own file": rb"\x89COLEX",
    "a pattern index; `colex find` opens it by its path, and all else needs the automaton's own file": rb"\x89COLXI",
    "a zip archive or a workbook; unpack it, or save the sheet as CSV": rb"PK\x03\x04",
    "an old Excel workbook; save the sheet as CSV": rb"\xd0\xcf\x11\xe0",
    "a tar archive; unpack it": rb"(?s).{257}ustar(?:\0|  \0)",
    "lz4 data; decompress it first": rb"\x04\x22\x4d\x18",
    "lzip data; decompress it first": rb"LZIP\x01",
    "the data of `compress`; decompress it first": rb"\x1f\x9d",
    "a 7z archive; unpack it": rb"7z\xbc\xaf\x27\x1c",
    "BAM or CRAM; `samtools fastq` writes its reads as text": rb"BAM\x01|CRAM[\x01-\x04]",
    "a binary FST; fstprint writes it as text": rb"\xd6\xfd\xb2\x7e",
    "a binary HFST transducer; hfst-fst2txt writes it as text": rb"HFST\0",
    "foma's own format; its `write att` gives text that is read": rb"##foma-net",
}


def refuse_binary(data: bytes) -> None:
    for what, magic in _BINARY.items():
        if re.match(magic, data):
            raise InputError(f"this is {what}")
