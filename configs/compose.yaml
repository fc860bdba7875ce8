# docker compose -f configs/compose.yaml up -d --build
# docker compose -f configs/compose.yaml exec lab80 lab80 link
name: lab80
services:
  lab80:
    build: ..
    restart: unless-stopped
    # "8080:8080" serves the whole network.
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - data:/var/lib/lab80
      - ./service.json:/etc/lab80/lab80.json:ro
    stop_grace_period: 2m
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
volumes:
  data:
