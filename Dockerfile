# docs/install.md says how to build and run this.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /source
COPY tools/install-packages.sh tools/packages.txt tools/
RUN tools/install-packages.sh build deb
COPY . .
RUN make deb

FROM ${BASE}
COPY --from=build /source/build/lab80_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends /tmp/lab80_*.deb \
    && apt-get clean \
    && rm -rf /tmp/lab80_*.deb /var/lib/apt/lists/* \
    && useradd --uid 8080 --user-group --home-dir /var/lib/lab80 --shell /usr/sbin/nologin lab80 \
    && install -d -m 700 -o lab80 -g lab80 /var/lib/lab80
COPY packaging/health-check.sh /usr/local/bin/lab80-health-check

USER 8080:8080
WORKDIR /var/lib/lab80
ENV LAB80_CONFIG=/etc/lab80/lab80.json
VOLUME /var/lib/lab80
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=10s --start-period=10s CMD ["lab80-health-check", "8080"]
# With no shell in between, SIGTERM reaches the server, which then saves every seat.
STOPSIGNAL SIGTERM
ENTRYPOINT ["lab80"]
CMD ["serve", "--listen", "0.0.0.0:8080", "--no-link"]
