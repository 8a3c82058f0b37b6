"""Making indices and filling them with documents."""
