# Runs a worker, given as the arguments, and ends with its status. Nothing that it started outlives this script or zhat.
# The protocol moves to descriptors 3 and 4 before the worker starts, so that nothing it prints can get into a reply.
trap '' INT
trap 'kill -KILL -- ${worker:+-$worker} ${guard:+-$guard}' EXIT
exec 3<&0 4>&1 5>&2 </dev/null >/dev/null 2>&1
set -m # each job gets a process group of its own
exec -- "$@" >&5 2>&5 5>&- &
worker=$!
exec 3<&- 4>&- 5>&-
{
  while kill -0 $PPID; do sleep 1; done
  kill -KILL -- -$worker
} &
guard=$!
set +m
wait $worker
