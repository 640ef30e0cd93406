# Mudline for an office. docs/deployment.md says how to start it, back it up and upgrade it.
name: mudline

x-service: &service
  restart: unless-stopped
  logging:
    driver: local
    options: {max-size: 20m, max-file: "5"}

x-mudline: &mudline
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    MUDLINE_DATABASE_URL: postgresql://mudline@postgres:5432/mudline
    # Apart from the URL, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?write a long random POSTGRES_PASSWORD in the file .env}
    MUDLINE_BROKER_URL: redis://redis:6379/0
    MUDLINE_LOG_FORMAT: ${MUDLINE_LOG_FORMAT:-json}
    MUDLINE_LOG_LEVEL: ${MUDLINE_LOG_LEVEL:-info}
    # The port is published on loopback only, so the host's proxy calls from the network's gateway.
    FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-${MUDLINE_NETWORK:-172.29.84}.1}
  # Every other setting in .env is passed on.
  env_file:
    - path: .env
      required: false
  stop_grace_period: 30s
  volumes:
    - solver:/var/cache/mudline

x-after-migration: &after-migration
  migrate:
    condition: service_completed_successfully
  redis:
    condition: service_healthy

services:
  postgres:
    <<: *service
    image: postgres:17
    mem_limit: ${POSTGRES_MEMORY:-2g}
    stop_grace_period: 2m
    environment:
      POSTGRES_USER: mudline
      POSTGRES_DB: mudline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?write a long random POSTGRES_PASSWORD in the file .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, mudline]
      interval: 5s
      retries: 12

  # It carries only wake-up calls, so it keeps nothing on disk.
  redis:
    <<: *service
    image: redis:7
    mem_limit: 256m
    command: [redis-server, --port, "6379", --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s
      retries: 12

  migrate:
    <<: *mudline
    restart: "no"
    mem_limit: 1g
    command: [mudline, admin, migrate]
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *mudline
    command: [mudline, serve, --host, 0.0.0.0, --port, "8000", --no-browser]
    mem_limit: ${MUDLINE_API_MEMORY:-4g}
    ports:
      - 127.0.0.1:${MUDLINE_PORT:-8000}:8000
    depends_on: *after-migration
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/ready'); exit(c.getresponse().status != 200)
      interval: 15s
      start_period: 30s

  worker:
    <<: *mudline
    command: [celery, --quiet, --app, mudline_worker, worker, --concurrency, "${MUDLINE_WORKERS:-2}", --without-mingle, --without-gossip]
    mem_limit: ${MUDLINE_WORKER_MEMORY:-4g}
    depends_on: *after-migration
    healthcheck:
      test: [CMD-SHELL, "celery --app mudline_worker inspect ping --timeout 10 --destination celery@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 30s

networks:
  default:
    ipam:
      config:
        - subnet: ${MUDLINE_NETWORK:-172.29.84}.0/24
          gateway: ${MUDLINE_NETWORK:-172.29.84}.1

volumes:
  database:
  solver:
