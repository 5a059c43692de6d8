# Set POSTGRES_PASSWORD and REDIS_PASSWORD first, in the environment or in .env.
# They become part of URLs, so use letters and digits only: openssl rand -hex 24
name: gridlife

x-settings: &settings
  GRIDLIFE_DATABASE_URL: postgresql+psycopg://gridlife:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres:5432/gridlife
  GRIDLIFE_REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD}@redis:6379/0
  # Each of these is passed on if it is set. See docs/how-to/operations.md.
  GRIDLIFE_DATABASE_CONNECTIONS:
  GRIDLIFE_TIME_ZONE:
  GRIDLIFE_JOB_HEARTBEAT_SECONDS:
  GRIDLIFE_JOB_LEASE_SECONDS:
  GRIDLIFE_JOB_ATTEMPTS:
  GRIDLIFE_JOB_SHORT_SECONDS:
  GRIDLIFE_SHUTDOWN_DRAIN_SECONDS:
  GRIDLIFE_JOB_RETENTION_DAYS:
  GRIDLIFE_JOB_TIME_LIMIT_SECONDS:
  GRIDLIFE_OUTBOUND_HOSTS:
  GRIDLIFE_WEBHOOK_TIMEOUT_SECONDS:
  GRIDLIFE_WEBHOOK_RETRY_SECONDS:
  GRIDLIFE_OIDC_ISSUER:
  GRIDLIFE_OIDC_AUDIENCE:
  GRIDLIFE_OIDC_ROLES:
  GRIDLIFE_OIDC_ROLES_CLAIM:
  GRIDLIFE_OIDC_NAME_CLAIM:
  GRIDLIFE_OIDC_KEYS_SECONDS:
  GRIDLIFE_OIDC_REFETCH_SECONDS:
  GRIDLIFE_RATE_WINDOW_SECONDS:
  GRIDLIFE_RATE_LIMIT_REQUESTS:
  GRIDLIFE_RATE_LIMIT_FAILED_SIGN_INS:
  GRIDLIFE_ENCRYPTION_KEYS:
  FORWARDED_ALLOW_IPS:

x-gridlife: &gridlife
  build: .
  init: true
  restart: unless-stopped
  environment: *settings
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  postgres:
    image: postgres:16
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: gridlife
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C --data-checksums
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the image's first, temporary server answers on the socket file.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, gridlife]
      interval: 5s
      start_period: 30s

  redis:
    image: valkey/valkey:9
    restart: unless-stopped
    # Nothing is saved: Postgres is the record of every job.
    command: [valkey-server, --save, "", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD}
    healthcheck:
      test: [CMD-SHELL, valkey-cli ping | grep -q PONG]
      interval: 5s

  migrate:
    <<: *gridlife
    command: [gridlife, migrate]
    restart: "no"
    environment:
      <<: *settings
      # Passed on if set. Otherwise a key is generated: docker compose logs migrate
      GRIDLIFE_ADMIN_KEY:
    depends_on:
      postgres:
        condition: service_healthy
    healthcheck:
      disable: true

  api:
    <<: *gridlife
    command: [gridlife, api, --host, 0.0.0.0, --port, "8000", --processes, "2"]
    ports:
      - 127.0.0.1:${API_PORT:-8000}:8000
    # Must exceed GRIDLIFE_SHUTDOWN_DRAIN_SECONDS by ten seconds.
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/ready', timeout=8)
      interval: 10s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *gridlife
    command: [gridlife, worker]
    stop_grace_period: 60s
    healthcheck:
      test: [CMD, gridlife, check]
      interval: 60s
      timeout: 30s
      start_period: 30s

volumes:
  postgres:
