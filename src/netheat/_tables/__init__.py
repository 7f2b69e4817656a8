"""Files in and out: encoding, layout, headers, cells."""
