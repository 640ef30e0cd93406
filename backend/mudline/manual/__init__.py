"""The manual in `docs/` as web pages, with a search, and the topics that the pages link to."""
