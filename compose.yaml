# Untested: no Docker engine was at hand when this was written.
# POSTGRES_PASSWORD=… docker compose up, then open the link that the log prints.
services:
  accessio:
    build: .
    init: true
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      ACCESSIO_URL: ${ACCESSIO_URL:-http://localhost:3000}
      DATABASE_URL: postgres://accessio:${POSTGRES_PASSWORD:?}@database/accessio
      SMTP_URL: ${SMTP_URL:-}
    depends_on:
      database: { condition: service_healthy }
  database:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_USER: accessio
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U accessio
      interval: 5s
    volumes: ["database:/var/lib/postgresql/data"]
volumes:
  database:
