FROM node:24-bookworm-slim AS build
WORKDIR /opt/gavel
COPY package.json package-lock.json ./
# The image has a new enough Node, so the one that Gavel brings for older machines goes.
RUN npm ci --ignore-scripts && rm -rf node_modules/node node_modules/.bin/node
COPY . .
RUN HARDHAT_DISABLE_TELEMETRY=true npm run build \
  && npm prune --omit=dev --ignore-scripts \
  && rm -rf node_modules/node node_modules/.bin/node

FROM node:24-bookworm-slim
WORKDIR /opt/gavel
COPY --from=build /opt/gavel/package.json ./
COPY --from=build /opt/gavel/node_modules node_modules
COPY --from=build /opt/gavel/artifacts artifacts
COPY --from=build /opt/gavel/dist dist
RUN chmod +x dist/cli/gavel.js \
  && ln -s /opt/gavel/dist/cli/gavel.js /usr/local/bin/gavel \
  && install -d -o node -g node /var/lib/gavel

USER node
WORKDIR /var/lib/gavel
VOLUME /var/lib/gavel
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
# `gavel demo` installs Hardhat at its first run, and the rest of the image may be read-only.
ENV XDG_CACHE_HOME=/var/lib/gavel/.cache npm_config_cache=/tmp/npm
EXPOSE 3000
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/healthz').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["gavel"]
CMD ["start"]
