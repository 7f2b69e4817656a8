"""One file for each page: it reads a form, calls a job and shows the outcome."""
