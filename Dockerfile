# Debian 12, or an image made from it.
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /source
COPY scripts/build-packages.txt scripts/
RUN apt-get update \
 && xargs apt-get install -y --no-install-recommends dpkg-dev file <scripts/build-packages.txt
COPY . .
RUN cmake -B build -G Ninja -DCMAKE_UNITY_BUILD=ON -DHUFF_BUILD_TESTS=OFF \
 && cmake --build build --parallel "$(nproc)" --target package

# The Debian package names the shared libraries that the programs need.
FROM ${BASE_IMAGE}
COPY --from=build /source/build/huffd_*.deb /tmp/
RUN apt-get update \
 && apt-get install -y --no-install-recommends /tmp/huffd_*.deb \
 && apt-get clean \
 && rm -rf /tmp/huffd_*.deb /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group --home-dir /nonexistent --shell /usr/sbin/nologin huffd \
 && install -d -o huffd -g huffd -m 0700 /var/spool/huffd \
 && install -d -o huffd -g huffd -m 0770 /var/lib/huffd

# Variables rather than flags, so that `huffd health` sees the same port as the server.
ENV HUFFD_HOST=0.0.0.0 \
    HUFFD_PORT=8080 \
    HUFFD_SPOOL_DIR=/var/spool/huffd \
    HUFFD_LOG_FORMAT=json
# By number, so that Kubernetes can tell that it is not root.
USER 10001:10001
VOLUME /var/spool/huffd
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=5s CMD ["huffd", "health"]
ENTRYPOINT ["huffd"]
