"""The PATR-II formalism: feature structures, grammars and the chart parser."""
