"""A document as text, PDF or DOCX."""
