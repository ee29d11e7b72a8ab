"""Planning again, with the begun work of an old plan frozen."""
