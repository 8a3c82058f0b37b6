# OpenSearch with the bokhap plugin, which loads only in the version that it was built for.
ARG VERSION=3.6.0
ARG JDK=25

FROM maven:3.9-eclipse-temurin-${JDK} AS build
ARG VERSION
WORKDIR /src
COPY plugin plugin
RUN bash plugin/build.sh opensearch "${VERSION}"

FROM opensearchproject/opensearch:${VERSION}
ARG VERSION
USER 1000
COPY --from=build /src/dist/bokhap-opensearch-${VERSION}.zip /tmp/bokhap.zip
RUN bin/opensearch-plugin install --batch file:///tmp/bokhap.zip
