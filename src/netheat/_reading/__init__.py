"""From a file or a frame to samples."""
