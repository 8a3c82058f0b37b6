# Elasticsearch with the bokhap plugin, which loads only in the version that it was built for.
ARG VERSION=8.19.21
ARG JDK=17

FROM maven:3.9-eclipse-temurin-${JDK} AS build
ARG VERSION
WORKDIR /src
COPY plugin plugin
RUN bash plugin/build.sh elasticsearch "${VERSION}"

FROM docker.elastic.co/elasticsearch/elasticsearch:${VERSION}
ARG VERSION
USER 1000:0
COPY --from=build /src/dist/bokhap-elasticsearch-${VERSION}.zip /tmp/bokhap.zip
RUN bin/elasticsearch-plugin install --batch file:///tmp/bokhap.zip
