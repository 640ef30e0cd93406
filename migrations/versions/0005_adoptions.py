"""Each site's adopted plan."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "adoptions",
        sa.Column("scenario_id", sa.Uuid(), sa.ForeignKey("records.id"), primary_key=True),
        sa.Column("project_id", sa.Uuid(), sa.ForeignKey("projects.id"), nullable=False),
        sa.Column("run_id", sa.Uuid(), sa.ForeignKey("jobs.id"), nullable=True),
        sa.Column("digest", sa.String(length=64), nullable=False),
        sa.Column("is_example", sa.Boolean(), nullable=False),
        sa.Column("is_imported", sa.Boolean(), nullable=False),
        sa.Column("adopted_by", sa.Text(), nullable=False),
        sa.Column("adopted_at", sa.DateTime(timezone=True), nullable=False),
    )
    op.create_index("ix_adoptions_project_id", "adoptions", ["project_id"])
