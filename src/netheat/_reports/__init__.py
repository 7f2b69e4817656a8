"""One document model, its text, PDF and DOCX renderers, and the documents built on it."""
