# JSONHOUND_PROJECT is the folder with your parser and jsonhound.config.json. docs/container.md has the commands.
name: jsonhound

x-jsonhound: &jsonhound
  build: .
  image: jsonhound
  init: true
  volumes:
    - data:/data
    - ${JSONHOUND_PROJECT:-.}:/project:ro

services:
  # The dashboard, fuzzing all day, with a report each night.
  dashboard:
    <<: *jsonhound
    command: ["serve", "--host", "0.0.0.0", "--nightly", "0 3 * * *", "--time", "1h"]
    restart: unless-stopped
    ports:
      - 127.0.0.1:4780:4780
    environment:
      - JSONHOUND_TOKEN
      - JSONHOUND_WEBHOOK
      - JSONHOUND_REDIS
      - TZ

  # One night, for a scheduler of your own: docker compose run --rm nightly
  nightly:
    <<: *jsonhound
    profiles: [nightly]
    command: ["nightly", "--time", "1h"]
    healthcheck:
      disable: true
    environment:
      - JSONHOUND_WEBHOOK
      - JSONHOUND_REDIS

  # JSONHOUND_REDIS=redis://redis:6379 docker compose --profile distributed up --scale worker=4
  redis:
    image: redis:7-alpine
    profiles: [distributed]
    # BullMQ needs every key kept. Nothing is saved, since a lost slice is simply run again.
    command: ["redis-server", "--maxmemory-policy", "noeviction", "--save", ""]
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

  worker:
    <<: *jsonhound
    profiles: [distributed]
    command: ["worker", "--redis", "redis://redis:6379", "--workers", "1"]
    restart: unless-stopped
    # A worker never opens the database.
    volumes:
      - ${JSONHOUND_PROJECT:-.}:/project:ro
    healthcheck:
      disable: true
    depends_on:
      redis:
        condition: service_healthy

volumes:
  data:
