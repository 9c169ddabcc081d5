# Any Debian 12 or newer base will do.
ARG BASE_IMAGE=debian:12-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /src
COPY runscripts/packaging/install-toolchain runscripts/packaging/
RUN runscripts/packaging/install-toolchain --binary
COPY . .
RUN runscripts/build-binary && tar -xzf dist/capdr-*.tar.gz -C dist --strip-components=1

FROM ${BASE_IMAGE}
COPY --from=build /src/dist/capdr /usr/local/bin/capdr
COPY --from=build /src/dist/licences /usr/share/doc/capdr
USER 10001:10001
WORKDIR /data
ENTRYPOINT ["capdr"]
