"""How an index holds the three streams. Its mapping records this, so no command has to be told twice."""

import hashlib
import re
import shlex
from dataclasses import asdict, dataclass
from typing import Any, Self

from analyzer_service.analysis.profiles import PROFILE_NAMES
from analyzer_service.analysis.streams import STREAM_NAMES
from analyzer_service.engine.resources import Json
from analyzer_service.errors import BokhapError, InputError

FORMAT = 1
DEFAULT_FIELDS = ("title", "text")
DEFAULT_COMPOUNDS_FIELD = "compounds"
ALL_FIELD = "bokhap_all"
FINGERPRINT_FIELD = "bokhap_fingerprint"
TERMS_FIELD = "bokhap_terms"

_SUFFIXES = {"components": "", "compounds": ".compound", "bigrams": ".bigram"}
# A query would read ^ as a weight and * as a pattern.
_FIELD_NAME = re.compile(r"(?!_|bokhap_)[^.^*,]+(\.[^.^*,]+)*")


@dataclass(frozen=True)
class Layout:
    plugin: bool = True  # otherwise the client writes the terms
    fields: tuple[str, ...] = DEFAULT_FIELDS
    compounds_field: str = DEFAULT_COMPOUNDS_FIELD
    profile: str | None = None  # None is the sidecar's own, or `default` without the plugin

    def __post_init__(self) -> None:
        names = [*self.fields, self.compounds_field]
        for name in names:
            check_field_name(name)
            if sum(f"{other}.".startswith(f"{name}.") for other in names) > 1:
                raise InputError(f"the field {name!r} is named twice, or holds another of the fields")
        if self.profile not in (None, *PROFILE_NAMES):
            raise InputError(f"unknown profile {self.profile!r}; choose from {', '.join(PROFILE_NAMES)}")

    @classmethod
    def recorded_in(cls, mappings: Json, index: str) -> Self | None:
        record = mappings.get("_meta", {}).get("bokhap")
        if record is None:
            return None
        try:
            if record["format"] > FORMAT:
                found = f"{index} has format {record['format']}, from a later bokhap"
                raise BokhapError(f"{found}; this one reads up to format {FORMAT}: upgrade it")
            fields = tuple(record["fields"])
            return cls(record["plugin"], fields, record["compounds_field"], record.get("profile"))
        except (KeyError, TypeError):
            raise BokhapError(f"the _meta.bokhap record in the mapping of {index} is damaged") from None

    def record(self) -> Json:
        return {"format": FORMAT, **asdict(self), "fields": list(self.fields)}

    @property
    def search_field(self) -> str:
        """The field that holds all the others as one text."""
        return ALL_FIELD if len(self.fields) > 1 else self.fields[0]

    @property
    def pipeline(self) -> str:
        """Named after what it does, so that a later `setup` never changes the pipeline of an older index."""
        if self == Layout():
            return "bokhap"
        return "bokhap-" + short_hash(*self.fields, self.compounds_field, self.profile or "")

    def setup_options(self) -> str:
        options = [] if self.plugin else ["--no-plugin"]
        if self.fields != DEFAULT_FIELDS:
            options += [f"--field {shlex.quote(name)}" for name in self.fields]
        if self.compounds_field != DEFAULT_COMPOUNDS_FIELD:
            options.append(f"--compounds-field {shlex.quote(self.compounds_field)}")
        if self.profile:
            options.append(f"--profile {self.profile}")
        return "".join(f" {option}" for option in options)


def check_field_name(name: str) -> None:
    if not _FIELD_NAME.fullmatch(name) or not name.isprintable() or name != name.strip():
        rule = "it must not start with _ or bokhap_, or hold ^, * or a comma"
        raise InputError(f"{name!r} cannot be a field's name: {rule}")


def stream_fields(field: str, *, plugin: bool) -> dict[str, str]:
    """The field of each stream, by the stream's name."""
    if plugin:
        return {stream: field + _SUFFIXES[stream] for stream in STREAM_NAMES}
    return {stream: f"{TERMS_FIELD}.{field}.{stream}" for stream in STREAM_NAMES}


def texts_at(source: Any, field: str) -> list[str]:
    """A field's values as the engine finds them: through arrays, objects and names with dots."""
    if isinstance(source, list):
        return [text for each in source for text in texts_at(each, field)]
    if isinstance(source, dict):
        return [
            text
            for name, value in source.items()
            if f"{field}.".startswith(f"{name}.")
            for text in texts_at(value, field[len(name) + 1 :])
        ]
    if field or source is None:
        return []
    return [str(source).lower() if isinstance(source, bool) else str(source)]


def short_hash(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()[:8]
