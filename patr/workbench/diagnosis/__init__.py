"""Finding what stands between a sentence and a parse, and the lines that it comes from."""
