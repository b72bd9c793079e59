# Untested: no Docker engine was at hand when this was written.
# POSTGRES_PASSWORD=… docker compose up, then open the link that the log prints.
# For settings, put the file and its logo in ./settings, and add SETTINGS_FILE=its-name.json.
services:
  accessio:
    build: .
    init: true
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      ACCESSIO_URL: ${ACCESSIO_URL:-http://localhost:3000}
      ACCESSIO_CONFIG: ${SETTINGS_FILE:+/settings/${SETTINGS_FILE}}
      DATABASE_URL: postgres://accessio@database/accessio
      # Apart from the address, in which a / or # would have to be escaped.
      PGPASSWORD: ${POSTGRES_PASSWORD:?}
      SMTP_URL: ${SMTP_URL:-}
    volumes: ["./settings:/settings:ro"]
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
