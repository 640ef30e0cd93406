"""The service under load and under faults: `python -m benchmarks.service_load --help`."""
