"""The folder of a campaign."""
