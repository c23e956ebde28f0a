# Gavel behind Caddy, which gets and renews the HTTPS certificate. Settings come from .env.
services:
  gavel:
    build: .
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: "3000"
      # Only Caddy reaches Gavel, from the private network between them.
      TRUST_PROXY: uniquelocal
    volumes:
      - gavel:/var/lib/gavel
    init: true
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    # Compose has no restart delay to set. Gavel itself waits to log in once Discord's logins for the day run short.
    restart: unless-stopped
    stop_grace_period: 30s
    logging:
      driver: local

  caddy:
    image: caddy:2
    command:
      - caddy
      - reverse-proxy
      - "--from=${PUBLIC_URL:?Set PUBLIC_URL in .env, like https://vote.example.org}"
      - --to=gavel:3000
    ports:
      - "80:80"
      - "443:443"
    volumes:
      - caddy:/data
    restart: unless-stopped
    logging:
      driver: local

volumes:
  gavel:
  caddy:
