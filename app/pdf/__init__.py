"""PDFs: `engines` chooses what sets them, `typesetting` sets them and `pages` joins them."""
