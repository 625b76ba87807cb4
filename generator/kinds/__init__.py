"""One module for each exercise kind: its options, its instances and the search for them."""
