# A trial stack with security off, so every port is published on loopback only. See docs/docker.md.
#
#   docker compose up -d                     sidecar, Elasticsearch, Kibana, set-up
#   docker compose up -d setup-opensearch    sidecar, OpenSearch, Dashboards, set-up
name: bokhap

x-unprivileged: &unprivileged
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-bokhap: &bokhap
  <<: *unprivileged
  build:
    context: .
    dockerfile: docker/sidecar.Dockerfile
  read_only: true
  tmpfs: [/tmp]

x-setup: &setup
  <<: *bokhap
  healthcheck:
    disable: true

x-server: &server
  <<: *unprivileged
  restart: unless-stopped

x-patience: &patience
  interval: 10s
  timeout: 10s
  start_period: 5m
  retries: 6

x-engine: &engine
  <<: *server
  depends_on:
    sidecar:
      condition: service_healthy
  stop_grace_period: 1m
  ulimits:
    nofile: 65536
  healthcheck:
    <<: *patience
    test: [CMD, curl, "-fsS", "--noproxy", "*", "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s"]

x-front-end: &front-end
  <<: *server
  user: "1000"
  healthcheck:
    <<: *patience
    test: [CMD, curl, "-fsS", "--noproxy", "*", "-o", /dev/null, "http://127.0.0.1:5601/api/status"]

services:
  sidecar:
    <<: *bokhap
    restart: unless-stopped
    stop_grace_period: 40s
    ports: ["127.0.0.1:${BOKHAP_SIDECAR_PORT:-8750}:8750"]

  elasticsearch:
    <<: *engine
    build:
      context: .
      dockerfile: docker/elasticsearch.Dockerfile
      args:
        VERSION: ${ELASTIC_VERSION:-8.19.21}
        JDK: ${ELASTIC_BUILD_JDK:-17}
    environment:
      bokhap.url: http://sidecar:8750
      discovery.type: single-node
      xpack.security.enabled: "false"
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    volumes: ["elasticsearch-data:/usr/share/elasticsearch/data"]
    ports: ["127.0.0.1:${BOKHAP_ELASTICSEARCH_PORT:-9200}:9200"]

  kibana:
    <<: *front-end
    image: docker.elastic.co/kibana/kibana:${ELASTIC_VERSION:-8.19.21}
    depends_on:
      elasticsearch:
        condition: service_healthy
    environment:
      ELASTICSEARCH_HOSTS: '["http://elasticsearch:9200"]'
      TELEMETRY_OPTIN: "false"
    ports: ["127.0.0.1:${BOKHAP_KIBANA_PORT:-5601}:5601"]

  setup:
    <<: *setup
    depends_on:
      kibana:
        condition: service_healthy
    command: [setup, "--engine", "http://elasticsearch:9200", "--kibana", "http://kibana:5601"]

  opensearch:
    <<: *engine
    profiles: [opensearch]
    build:
      context: .
      dockerfile: docker/opensearch.Dockerfile
      args:
        VERSION: ${OPENSEARCH_VERSION:-3.6.0}
    environment:
      bokhap.url: http://sidecar:8750
      discovery.type: single-node
      DISABLE_INSTALL_DEMO_CONFIG: "true"
      DISABLE_SECURITY_PLUGIN: "true"
      OPENSEARCH_JAVA_OPTS: -Xms1g -Xmx1g
    volumes: ["opensearch-data:/usr/share/opensearch/data"]
    ports: ["127.0.0.1:${BOKHAP_OPENSEARCH_PORT:-9201}:9200"]

  dashboards:
    <<: *front-end
    profiles: [opensearch]
    image: opensearchproject/opensearch-dashboards:${OPENSEARCH_VERSION:-3.6.0}
    depends_on:
      opensearch:
        condition: service_healthy
    environment:
      DISABLE_SECURITY_DASHBOARDS_PLUGIN: "true"
      OPENSEARCH_HOSTS: '["http://opensearch:9200"]'
    ports: ["127.0.0.1:${BOKHAP_DASHBOARDS_PORT:-5602}:5601"]

  setup-opensearch:
    <<: *setup
    profiles: [opensearch]
    depends_on:
      dashboards:
        condition: service_healthy
    command: [setup, "--engine", "http://opensearch:9200", "--kibana", "http://dashboards:5601"]

volumes:
  elasticsearch-data:
  opensearch-data:
