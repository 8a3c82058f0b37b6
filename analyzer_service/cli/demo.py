from analyzer_service.cli.options import ModelOption, ProfileOption, UserDictionaryOption
from analyzer_service.cli.terminal import console


def command(
    profile: ProfileOption = "default",
    model: ModelOption = None,
    user_dictionary: UserDictionaryOption = None,
) -> None:
    """Show five spellings of one concept being found, and BM25 beside p-norm. Needs no server."""
    from analyzer_service import Analyzer
    from analyzer_service.cli.search import marked
    from analyzer_service.demo.tour import tour

    for part in tour(Analyzer(profile, model, user_dictionary), marked):
        console.print(part)
