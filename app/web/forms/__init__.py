"""Answer fields as web forms, and filled forms as sheet text. Nothing here knows a kind."""
