"""The files of `es_config/` and `index_templates/`, in a wheel and in a checkout."""

import json
from pathlib import Path
from typing import Any

Json = dict[str, Any]

_PACKAGE = Path(__file__).resolve().parent


def resource(name: str) -> Path:
    """`name` is the path in the checkout, which the wheel's build copies under `data/`."""
    in_wheel = _PACKAGE / "data" / name
    return in_wheel if in_wheel.exists() else _PACKAGE.parent.parent / name


def load_json(name: str) -> Json:
    value: Json = json.loads(resource(name).read_text(encoding="utf-8"))
    return value
