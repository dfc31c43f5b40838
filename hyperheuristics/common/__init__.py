"""What the methods and their parts share. No method lives here."""
