"""What a lab keeps: its settings, remembered answers and the register."""
