"""From normalised text to morphemes, by one learned model and small grammars for what is not Hangul."""
