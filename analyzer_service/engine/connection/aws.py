"""Signs requests for Amazon OpenSearch Service, with the credentials that AWS's own tools would find."""

from collections.abc import Callable

from analyzer_service.engine.connection.address import AWS_REGION
from analyzer_service.errors import BokhapError, InputError


def aws_signer(region: str) -> Callable[..., dict[str, str]]:
    from opensearchpy import Urllib3AWSV4SignerAuth

    try:
        import botocore.exceptions
        import botocore.session
    except ImportError:
        raise BokhapError(f"{AWS_REGION} needs botocore: install bokhap with its extra `aws`") from None
    try:
        credentials = botocore.session.get_session().get_credentials()
        if credentials is not None:
            credentials.get_frozen_credentials()  # those of a role or of SSO are only fetched now
    except (botocore.exceptions.BotoCoreError, botocore.exceptions.ClientError) as error:
        raise InputError(f"the AWS credentials cannot be used: {error}") from None
    if credentials is None:
        advice = "set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"
        raise InputError(f"{AWS_REGION} is set, but there are no AWS credentials: {advice}")
    return Urllib3AWSV4SignerAuth(credentials, region, "es")
