"""mecab-ko, whose reading the spacer consults."""

import mecab_ko


def new_tagger(node_format: str) -> mecab_ko.Tagger:
    """A tagger whose `parse` gives each morpheme in `node_format`, and nothing else."""
    return mecab_ko.Tagger(f'-O "" -F "{node_format}" -U "{node_format}" -E ""')
