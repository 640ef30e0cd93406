"""Background work. One mechanism serves every kind of run, on a laptop and on Celery alike.

A request commits a row (`submit`). The `dispatcher` wakes workers through a queue (`local_queue`
or `celery_queue`). A `worker` claims the row whose turn it is and keeps a lease on it, while an
`attempt` does the work and records the result. The queue holds nothing but wake-up calls, so it has
nothing to lose. Heavy work that a request waits for goes to the API's `helpers` instead.
"""
