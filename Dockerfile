# Untested: no Docker engine was at hand when this was written.
FROM node:22-bookworm AS build
WORKDIR /source
COPY . .
RUN npm ci && npm pack --pack-destination /tmp && mkdir /app && cd /app && npm install /tmp/accessio-*.tgz

FROM node:22-bookworm-slim
COPY --from=build --chown=node /app /app
RUN mkdir /data && chown node /data
USER node
WORKDIR /app
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=60s CMD node -e "fetch('http://127.0.0.1:3000/health').then((reply) => process.exit(reply.ok ? 0 : 1))"
ENTRYPOINT ["node", "node_modules/accessio/bin/accessio.js"]
CMD ["start", "--host", "0.0.0.0", "--data", "/data"]
