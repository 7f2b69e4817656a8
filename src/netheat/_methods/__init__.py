"""D3338 and D4529: their constants, the exact reference, and the public calls on the kernel."""
