"""Workers' presence, and what sharing them fairly needs to know of each job."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "workers",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("host", sa.Text(), nullable=False),
        sa.Column("process_id", sa.Integer(), nullable=False),
        sa.Column("version", sa.String(length=40), nullable=False),
        sa.Column("started_at", TIME, nullable=False),
        sa.Column("seen_at", TIME, nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.add_column("jobs", sa.Column("worker_id", sa.Uuid(), nullable=True))
    op.add_column(
        "jobs", sa.Column("is_long", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.drop_index("ix_jobs_status_turn_created_at", "jobs")
    op.create_index("ix_jobs_created_by_started_at", "jobs", ["created_by", "started_at"])
    op.create_index("ix_jobs_lane_started_at", "jobs", ["lane", "started_at"])
    op.execute(
        """
        UPDATE jobs SET lane = CASE
            WHEN parent_id IS NOT NULL THEN 'parts ' || CAST(parent_id AS TEXT)
            WHEN batch_id IS NOT NULL THEN 'batch ' || CAST(batch_id AS TEXT)
            ELSE 'runs ' || lane || ' ' || kind END
        WHERE status IN ('queued', 'running')
        """
    )
