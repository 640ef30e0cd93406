"""Records, the links between them, and jobs."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "records",
        sa.Column("id", sa.Uuid, primary_key=True),
        sa.Column("kind", sa.String(40), nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("document", sa.JSON, nullable=False),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("updated_at", TIME, nullable=False),
        sa.Index("ix_records_kind_updated_at", "kind", "updated_at"),
    )
    op.create_table(
        "links",
        sa.Column(
            "scenario_id",
            sa.Uuid,
            sa.ForeignKey("records.id", ondelete="CASCADE"),
            primary_key=True,
        ),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("record_id", sa.Uuid, sa.ForeignKey("records.id"), nullable=False),
        sa.Index("ix_links_record_id", "record_id"),
    )
    op.create_table(
        "jobs",
        sa.Column("id", sa.Uuid, primary_key=True),
        sa.Column("kind", sa.String(40), nullable=False),
        sa.Column("scenario_id", sa.Uuid, sa.ForeignKey("records.id", ondelete="CASCADE")),
        sa.Column("scenario_digest", sa.String(64)),
        sa.Column("engine_version", sa.String(40)),
        sa.Column("status", sa.String(20), nullable=False),
        sa.Column("progress", sa.Double, nullable=False),
        sa.Column("phase", sa.Text, nullable=False),
        sa.Column("error", sa.Text),
        sa.Column("attempt", sa.Integer, nullable=False),
        sa.Column("lease_expires_at", TIME),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("published_at", TIME),
        sa.Column("started_at", TIME),
        sa.Column("finished_at", TIME),
        # Last, because SQLite reads through a long value to reach the columns after it.
        sa.Column("input", sa.LargeBinary, nullable=False),
        sa.Column("result", sa.LargeBinary),
        sa.Index("ix_jobs_scenario_id", "scenario_id"),
        sa.Index("ix_jobs_status_created_at", "status", "created_at"),
    )
