"""Tables and queries. Functions take a session; the caller owns the transaction."""
