"""Checks and approvals, and which runs came in a project file."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

# Only an import has ever left a run without its input's digest. It also made the run's project, so
# that project's date is the import's. Release 0.1.0 kept no audit trail to say who did it.
MARK_EARLIER_IMPORTS = """
INSERT INTO imported_runs (run_id, imported_at, imported_by)
SELECT jobs.id, projects.created_at, coalesce(
    (SELECT min(actor) FROM audit_events WHERE project_id = projects.id
        AND topic = 'import' AND subject = 'the project'),
    '(unknown)')
FROM jobs JOIN projects ON projects.id = jobs.project_id
WHERE jobs.input_digest IS NULL AND jobs.parent_id IS NULL
"""


def upgrade() -> None:
    op.create_table(
        "sign_offs",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("run_id", sa.Uuid(), nullable=False),
        sa.Column("parts", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("runner_name", sa.Text(), nullable=False),
        sa.Column("checked_by", sa.Text(), nullable=False),
        sa.Column("checker_name", sa.Text(), nullable=False),
        sa.Column("checked_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("approved_by", sa.Text(), nullable=True),
        sa.Column("approver_name", sa.Text(), nullable=True),
        sa.Column("approved_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("withdrawn_by", sa.Text(), nullable=True),
        sa.Column("withdrawer_name", sa.Text(), nullable=True),
        sa.Column("withdrawn_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["run_id"], ["jobs.id"]),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_sign_offs_run_id", "sign_offs", ["run_id"])
    op.create_table(
        "imported_runs",
        sa.Column("run_id", sa.Uuid(), nullable=False),
        sa.Column("imported_by", sa.Text(), nullable=False),
        sa.Column("imported_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("repeated_as", sa.Uuid(), nullable=True),
        sa.ForeignKeyConstraint(["run_id"], ["jobs.id"]),
        sa.PrimaryKeyConstraint("run_id"),
    )
    op.create_index("ix_imported_runs_repeated_as", "imported_runs", ["repeated_as"])
    op.execute(MARK_EARLIER_IMPORTS)
