"""Alembic's entry point. `store.database.alembic_config` supplies the connection."""

from alembic import context

from mudline.service.store.tables import Table

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Table.metadata,
    render_as_batch=True,
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
