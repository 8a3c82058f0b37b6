from typing import Annotated

import typer

from analyzer_service.cli.line_filter import filter_lines
from analyzer_service.cli.options import ModelOption
from analyzer_service.model.folder import SEGMENTATION, open_model
from analyzer_service.segmentation.methods import SpaceMethod, load_space_method


def command(
    method: Annotated[
        SpaceMethod, typer.Option("--method", help="bigram-N is Shin and Park's model N.")
    ] = SpaceMethod.DEFAULT,
    model: ModelOption = None,
) -> None:
    """Restore the spaces of sentences on standard input.

    Each line gives one line: echo 오늘은날씨가좋다 | bokhap space
    """
    filter_lines(load_space_method(method, open_model(model).path / SEGMENTATION))
