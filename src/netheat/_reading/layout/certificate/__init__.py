"""Tables with one property a row: паспорта, certificates, assays."""
