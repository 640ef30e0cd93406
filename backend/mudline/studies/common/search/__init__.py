"""What the searches for a plan share. They ask an `Evaluator` how each trial turns out."""
