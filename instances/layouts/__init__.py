"""One module per file layout, with its reader and its writer."""
