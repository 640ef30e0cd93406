"""The best plan that a running search has found."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("jobs", sa.Column("best_so_far", sa.Text(), nullable=True))
    op.add_column("jobs", sa.Column("result_so_far", sa.LargeBinary(), nullable=True))
