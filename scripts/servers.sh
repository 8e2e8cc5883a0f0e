# Sourced by the comparison scripts: starts servers in the background, and ends them on exit.
scripts=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
peer=${PEER:-$scripts/peer.js}
started=()

is_listening() { (: <"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }

# start PORT COMMAND...: returns once the port answers.
start() {
  local port=$1
  shift
  ! is_listening "$port" || { echo "port $port is in use" >&2; exit 1; }
  setsid "$@" >>"$out/servers.log" 2>&1 &
  started+=($!)
  until is_listening "$port"; do
    kill -0 $! 2>/dev/null || { echo "$* did not start; see $out/servers.log" >&2; exit 1; }
    sleep 0.5
  done
}

stop_all() {
  for group in "${started[@]}"; do kill -KILL -- "-$group" 2>/dev/null || true; done
  wait 2>/dev/null
  started=()
}
trap stop_all EXIT
