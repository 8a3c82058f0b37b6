PROFILE_NAMES = ("default", "components", "manual", *(f"learned-{letter}" for letter in "abcdefgh"))
