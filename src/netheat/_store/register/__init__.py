"""The register of test reports: one SQLite file, to which rows are only ever added."""
