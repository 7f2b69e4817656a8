"""PDFium may be called by one thread at a time, and the page's server has several."""

import threading

LOCK = threading.RLock()
