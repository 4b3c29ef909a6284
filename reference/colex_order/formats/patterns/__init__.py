"""Files of patterns: `reads` for FASTA and FASTQ, `rows` for lines and CSV, and `files` to tell them apart."""
