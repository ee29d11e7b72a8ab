"""Tables, statistics and charts of a campaign's runs."""
