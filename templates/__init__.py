"""Documents as blocks, their wording in each language, and the renderers that set them."""
