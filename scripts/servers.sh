# Sourced by the comparison scripts: starts servers in the background, and ends them on exit.
scripts=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
peer=${PEER:-$scripts/peer.js}
started=() # process groups, by port

is_listening() { (: <"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }

# start PORT COMMAND...: returns once the port answers.
start() {
  local port=$1
  shift
  ! is_listening "$port" || { echo "port $port is in use" >&2; exit 1; }
  setsid "$@" >>"$out/servers.log" 2>&1 &
  started[port]=$!
  until is_listening "$port"; do
    kill -0 $! 2>/dev/null || { echo "$* did not start; see $out/servers.log" >&2; exit 1; }
    sleep 0.5
  done
}

# stop PORT: ends what start began there, and returns once the port is free.
stop() {
  kill -KILL -- "-${started[$1]}" 2>/dev/null || true
  wait "${started[$1]}" 2>/dev/null || true
  unset "started[$1]"
  for _ in {1..60}; do
    is_listening "$1" || break
    sleep 0.5
  done
}

stop_all() {
  for port in "${!started[@]}"; do stop "$port"; done
}
trap stop_all EXIT
