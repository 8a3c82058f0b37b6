"""From text to three streams of terms."""
