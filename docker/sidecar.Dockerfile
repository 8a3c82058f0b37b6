# The bokhap command. It serves the sidecar unless it is given other arguments.

# The full image has the C compiler that the analysis loop needs.
FROM python:3.11-bookworm AS build
WORKDIR /src
COPY pyproject.toml README.md NOTICE.md ./
COPY analyzer_service analyzer_service
COPY scripts scripts
COPY es_config es_config
COPY index_templates index_templates
RUN python -m venv /opt/bokhap && /opt/bokhap/bin/pip install --no-cache-dir .

FROM python:3.11-slim-bookworm
COPY --from=build /opt/bokhap /opt/bokhap
RUN useradd --uid 10001 --user-group --no-create-home bokhap
ENV PATH=/opt/bokhap/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
EXPOSE 8750
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s --retries=3 \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1:8750'); c.request('GET', '/health'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["bokhap"]
CMD ["serve", "--host", "0.0.0.0"]
