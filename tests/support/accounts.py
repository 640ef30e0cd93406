"""Users for the tests."""

from functools import cache

from mudline.service.store import credentials, users

PASSWORD = "settling ponds at dusk"
FROM_PAGE = {"X-Requested-With": "mudline"}


@cache
def _password_hash():
    return users.hash_password(PASSWORD)


def add_user(database, name, is_admin=False):
    """Gives the headers that make a request this user's."""
    with database.writing() as session:
        user = users.add(session, name, _password_hash(), is_admin=is_admin)
        _, token = credentials.issue(session, user.id, "token", None, "For a test")
    return {"Authorization": f"Bearer {token}"}
