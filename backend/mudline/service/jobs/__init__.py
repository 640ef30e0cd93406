"""Background work. One mechanism serves every kind of run, on a laptop and on Celery alike.

A request commits a row (`submit`). The `dispatcher` wakes workers through a queue (`local_queue`
or `celery_queue`). A `worker` claims the row whose turn it is, keeps a lease on it, and records the
result. The queue holds nothing but wake-up calls, so it has nothing to lose.
"""
