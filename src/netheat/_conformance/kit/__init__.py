"""A workbook and SQL that give the reference's digits, made from its own constants."""
