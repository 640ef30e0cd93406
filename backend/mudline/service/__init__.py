"""What keeps work and does it for many users: the store, jobs, project files and settings."""
