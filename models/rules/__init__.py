"""The rules of real shops: setups, calendars, lags, precedences and frozen work."""
