"""The search for hybrid flow shops: stages in series, each of identical machines."""
