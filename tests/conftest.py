import os

from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.nodes", "tests.release"]

# No test, and no process that one starts, may find the user's credentials or ask a metadata service for some.
for name in [name for name in os.environ if name.startswith(("AWS_", "BOKHAP_ENGINE_"))]:
    del os.environ[name]
os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
os.environ.update(
    dict.fromkeys(("AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE", "BOTO_CONFIG"), os.devnull)
)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")
