"""xlsx, xls, ods and XML Spreadsheet 2003: each sheet as the texts that its cells show."""
