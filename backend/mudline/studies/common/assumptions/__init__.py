"""A forecast's assumptions with the borrowed ones among them, and what each is worth."""
