"""What people read: figures, result sheets and reports."""
