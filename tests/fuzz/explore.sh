#!/usr/bin/env bash
# Usage: explore.sh FOLDER SECONDS [TARGET...]
# Runs FOLDER/fuzzer on each target in turn. What it has learnt stays in FOLDER/corpus for the next time.
set -u
folder=$1
seconds=$2
shift 2
targets=${*:-$(env -u TARGET "$folder/fuzzer") routes}
export UBSAN_OPTIONS=print_stacktrace=1
TIMEFORMAT='%1U + %1S CPU-seconds'

explore() {
  if [[ $1 == routes ]]; then
    WALK_SECONDS=$seconds WALK_SEED=${WALK_SEED:-$RANDOM} node "$(dirname "$0")/routes.test.js"
    return
  fi
  local corpus=$folder/corpus/$1
  mkdir -p "$corpus"
  TARGET=$1 SEEDS=$corpus "$folder/fuzzer" -max_total_time="$seconds" -timeout=20 -rss_limit_mb=2048 \
    -malloc_limit_mb=512 -print_final_stats=1 -artifact_prefix="$folder/$1-" "$corpus"
}

status=0
for target in $targets; do
  log=$folder/$target.log
  if cpu=$({ time explore "$target" >"$log" 2>&1; } 2>&1); then
    verdict='ok  '
  else
    verdict=FAIL
    status=1
    grep -v '^#[0-9]' "$log" | tail -n 80
  fi
  executions=$(sed -En 's/^stat::number_of_executed_units: *//p; s/^[^0-9]*([0-9]+) answers from .*/\1/p' "$log")
  echo "$verdict $target: $executions executions, $cpu"
done
exit $status
