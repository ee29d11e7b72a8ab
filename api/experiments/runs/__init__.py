"""Planning a campaign's runs, and making one."""
