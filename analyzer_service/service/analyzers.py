"""The sidecar's own Analyzer, and its siblings for requests that name another profile."""

from functools import cached_property
from http import HTTPStatus

from analyzer_service import Analyzer
from analyzer_service.analysis.profiles import PROFILE_NAMES
from analyzer_service.service.bodies import Body
from analyzer_service.service.refusals import Refusal


def feeding_advice(profile: str) -> str:
    return (
        f"the profile {profile} counts compounds in the collection that is indexed; "
        f"start the sidecar with `bokhap serve --profile {profile} --docs PATH`"
    )


class Analyzers:
    def __init__(self, own: Analyzer) -> None:
        self.own = own
        self._by_profile = {own.profile: own}

    @cached_property
    def usable_profiles(self) -> list[str]:
        own = self.own
        return [
            name
            for name in PROFILE_NAMES
            if name == own.profile or not own.with_profile(name).needs_collection
        ]

    def asked_for(self, body: Body) -> Analyzer:
        profile = body.optional_string("profile")
        if profile is None:
            return self.own
        if profile not in self._by_profile:
            self._by_profile[profile] = self._sibling(profile)
        return self._by_profile[profile]

    def _sibling(self, profile: str) -> Analyzer:
        if profile not in PROFILE_NAMES:
            message = f"unknown profile {profile[:40]!r}; choose from {', '.join(PROFILE_NAMES)}"
            raise Refusal(HTTPStatus.BAD_REQUEST, "unknown_profile", message)
        sibling = self.own.with_profile(profile)
        if sibling.needs_collection:
            raise Refusal(HTTPStatus.BAD_REQUEST, "profile_needs_collection", feeding_advice(profile))
        return sibling
