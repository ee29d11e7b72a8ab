"""What headings mean, in the languages of languages/."""
