"""The problem and its answer: instances, schedules, results and errors."""
