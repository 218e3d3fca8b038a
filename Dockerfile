# Fitzroy alone. Build your fitness into an image on top of it: see deploy/kubernetes/Dockerfile.
FROM node:22-slim AS build
WORKDIR /opt/fitzroy
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
# As process 1, tini collects the processes that a killed simulator leaves behind.
RUN apt-get update && apt-get install -y --no-install-recommends tini && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/fitzroy /opt/fitzroy
RUN ln -s /opt/fitzroy/bin/fitzroy.js /usr/local/bin/fitzroy && install -d -o node -g node /work
USER 1000:1000
WORKDIR /work
ENTRYPOINT ["tini", "--", "fitzroy"]
CMD ["--help"]
