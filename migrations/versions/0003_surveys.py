"""Surveys: their surfaces, their sites, and which changes to a scenario were only readings."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "surfaces",
        sa.Column("project_id", sa.Uuid(), nullable=False),
        sa.Column("digest", sa.String(length=64), nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["project_id"], ["projects.id"]),
        sa.PrimaryKeyConstraint("project_id", "digest"),
    )
    op.add_column("records", sa.Column("site_id", sa.Uuid(), nullable=True))
    op.add_column("records", sa.Column("without_readings", sa.JSON(), nullable=True))
