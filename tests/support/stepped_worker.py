"""A worker that a test moves by hand."""

from mudline.service.jobs.worker import Worker


class SteppedWorker(Worker):
    def work_on_next(self):
        """Do the job whose turn it is, and no other. False if there is none."""
        self._take_next()
        found = bool(self._hand)
        while self._hand:
            self._stirred.wait(0.25)
            self._stirred.clear()
            self._tend()
        return found
