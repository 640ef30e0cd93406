"""Background work. One mechanism serves every kind of run, on a laptop and on Celery alike.

A request commits a row (`submit`). The `dispatcher` publishes its id to a queue (`local_queue` or
`celery_queue`). A `worker` claims the row, keeps a lease on it, and records the result.
"""
