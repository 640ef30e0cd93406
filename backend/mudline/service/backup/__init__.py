"""Backups. One is always a SQLite file, so it needs no other program and suits either database."""
